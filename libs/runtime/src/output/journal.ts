import type { Text } from '../values/markup';

const FIRST_CAPACITY = 4096;
const MAX_SPARES = 32;
const NO_ENTRIES = new Int32Array(0);
const spares: Int32Array[] = [];

/** A place in a journal. */
export interface Mark {
  readonly length: number;
  readonly originals: number;
}

export interface Reader {
  literal(text: string): void;
  /** Data as a shortcut wrote it, other than by percent-encoding. */
  shortcut(written: string): void;
  original(value: Text): void;
}

/**
 * Which of a page's bytes came from data, so that the page can be written again in another language when its
 * content type is set late. Nearly all data can be decoded from the page itself, and costs two integers.
 */
export class Journal {
  /**
   * Pairs of start and end. A complemented start marks percent-encoded data, and a complemented end marks a
   * value that is in `originals`.
   */
  private entries: Int32Array = NO_ENTRIES;
  private length = 0;
  private originals: Text[] = [];

  /** Notes data that took a shortcut. Neighbours are merged, so the journal grows only as the page does. */
  add(start: number, end: number): void {
    const { entries, length } = this;
    if (length > 0 && entries[length - 1] === start) entries[length - 1] = end;
    else this.push(start, end);
  }

  addPercentEncoded(start: number, end: number): void {
    if (end > start) this.push(~start, end);
  }

  addOriginal(start: number, end: number, value: Text): void {
    if (value === '' && this.length > 0 && this.entries[this.length - 1] === ~end) return;
    this.push(start, ~end);
    this.originals.push(value);
  }

  mark(): Mark {
    return { length: this.length, originals: this.originals.length };
  }

  /** Drops the entries since `mark`, and extends the original before it to `end`. */
  cover({ length, originals }: Mark, end: number): void {
    this.length = length;
    // Setting a length is a slow call into V8, even if it changes nothing.
    if (this.originals.length > originals) this.originals.length = originals;
    this.entries[length - 1] = ~end;
  }

  /** Gives the page to `reader` in the pieces in which it was printed. */
  read(page: Buffer, reader: Reader): void {
    const { entries, length, originals } = this;
    let position = 0;
    let nextOriginal = 0;
    for (let i = 0; i < length; i += 2) {
      const [first, second] = [entries[i]!, entries[i + 1]!];
      const start = first < 0 ? ~first : first;
      if (start > position) reader.literal(page.toString('utf8', position, start));
      position = second < 0 ? ~second : second;
      if (second < 0) reader.original(originals[nextOriginal++]!);
      else if (first < 0) reader.original(decodeURIComponent(page.toString('latin1', start, position)));
      else reader.shortcut(page.toString('utf8', start, position));
    }
    if (position < page.length) reader.literal(page.toString('utf8', position));
  }

  clear(): void {
    if (this.entries.length === FIRST_CAPACITY && spares.length < MAX_SPARES) spares.push(this.entries);
    this.entries = NO_ENTRIES;
    this.length = 0;
    if (this.originals.length > 0) this.originals = [];
  }

  private push(first: number, second: number): void {
    const { length } = this;
    if (length === this.entries.length) this.grow();
    const { entries } = this;
    entries[length] = first;
    entries[length + 1] = second;
    this.length = length + 2;
  }

  private grow(): void {
    const { entries, length } = this;
    this.entries =
      length === 0 ? (spares.pop() ?? new Int32Array(FIRST_CAPACITY)) : new Int32Array(length * 2);
    if (length > 0) this.entries.set(entries);
  }
}
