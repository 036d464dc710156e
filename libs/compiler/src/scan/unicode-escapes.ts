import { countAtMost } from '../diagnostics/source-text';

const ESCAPE = /\\\\|\\u([0-9a-fA-F]{4})/g;
const SAVED_PER_ESCAPE = '\\u0000'.length - 1;

/** A source with each `\uXXXX` decoded, and the mapping between its offsets and those of the original. */
export class DecodedSource {
  readonly text: string;
  /** Where each replaced escape ends. */
  private readonly sourceEnds: number[] = [];
  private readonly decodedEnds: number[] = [];

  constructor(source: string) {
    this.text = source.replace(ESCAPE, (whole: string, hex: string | undefined, offset: number) => {
      if (hex === undefined) return whole;
      const end = offset + whole.length;
      this.sourceEnds.push(end);
      this.decodedEnds.push(end - this.sourceEnds.length * SAVED_PER_ESCAPE);
      return String.fromCharCode(parseInt(hex, 16));
    });
  }

  toSource(offset: number): number {
    return offset + countAtMost(this.decodedEnds, offset) * SAVED_PER_ESCAPE;
  }

  fromSource(offset: number): number {
    return offset - countAtMost(this.sourceEnds, offset) * SAVED_PER_ESCAPE;
  }
}
