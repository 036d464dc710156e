import type { DataKind } from '../escaping/language';

/**
 * Encodes the data of one response for its format. It reads the response when that is about to be sent, so it
 * can change what came before a value: a CSV field needs its opening quote only because of what is later in it.
 */
export abstract class Encoder {
  /** What has been encoded and not yet taken. */
  protected text = '';

  /** Whether the next text is inside a value, where a fragment of HTML is data. */
  abstract get isInValue(): boolean;

  abstract literal(text: string): void;

  abstract data(text: string, kind: DataKind): void;

  /** Gives what has been encoded since the last call. Unless `isLast`, an unfinished value may be kept back. */
  take(isLast: boolean): string {
    if (isLast) this.finish?.();
    const { text } = this;
    this.text = '';
    return text;
  }

  /** Adds whatever has been kept back to `text`. */
  protected finish?(): void;
}
