/** A stretch of a `SourceText`, by offsets; the end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Lines and columns count from 1; the end column is exclusive. */
export interface Location {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A template's text as the language sees it: no byte-order mark, and every line ending in LF. */
export class SourceText {
  readonly text: string;
  private readonly lineStarts = [0];
  private originalLineStarts?: number[];

  constructor(readonly original: string) {
    this.text = original.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) {
      this.lineStarts.push(at + 1);
    }
  }

  lineAt(offset: number): number {
    return countAtMost(this.lineStarts, offset);
  }

  locate({ start, end }: Span): Location {
    const [line, endLine] = [this.lineAt(start), this.lineAt(end)];
    const columnOf = (offset: number, onLine: number): number => offset - this.lineStarts[onLine - 1]! + 1;
    return { line, column: columnOf(start, line), endLine, endColumn: columnOf(end, endLine) };
  }

  /** The offset in `original`, with its byte-order mark and its own line ends, of an offset in `text`. */
  toOriginal(offset: number): number {
    this.originalLineStarts ??= [
      this.original.startsWith('\ufeff') ? 1 : 0,
      ...Array.from(this.original.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
    ];
    const line = this.lineAt(offset) - 1;
    return this.originalLineStarts[line]! + offset - this.lineStarts[line]!;
  }

  /** The offset of a line and a column, or of the nearest place that exists. */
  offsetAt(line: number, column: number): number {
    const start = this.lineStarts[Math.max(0, line - 1)];
    if (start === undefined) return this.text.length;
    return Math.min(start + Math.max(0, column - 1), (this.lineStarts[line] ?? this.text.length + 1) - 1);
  }

  lineText(line: number): string | undefined {
    const start = this.lineStarts[line - 1];
    return start === undefined ? undefined : this.text.slice(start, (this.lineStarts[line] ?? Infinity) - 1);
  }
}

/** How many of the sorted numbers are at most `value`. */
export function countAtMost(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function between(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}
