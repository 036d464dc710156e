import type { Diagnostic, SourceText, Span } from '@samovar/compiler';
import type { Position, Range } from 'vscode-languageserver';

// The protocol counts lines and UTF-16 units from 0, and the compiler counts the same from 1. Line ends make no
// difference to either, but the compiler does not count a byte-order mark that an editor has left in the text.

type Location = Pick<Diagnostic, 'line' | 'column' | 'endLine' | 'endColumn'>;

export function offsetOf(source: SourceText, { line, character }: Position): number {
  return source.offsetAt(line + 1, character + 1 - markOn(line, source.original));
}

export function rangeOf(source: SourceText, span: Span): Range {
  return rangeAt(source.locate(span), source.original);
}

export function spanOf(source: SourceText, { start, end }: Range): Span {
  return { start: offsetOf(source, start), end: offsetOf(source, end) };
}

/** @param text the file's text, if the editor holds it */
export function rangeAt(
  { line = 1, column = 1, endLine = line, endColumn = column }: Partial<Location>,
  text = '',
): Range {
  const position = (line: number, column: number): Position => ({
    line,
    character: column + markOn(line, text),
  });
  return { start: position(line - 1, column - 1), end: position(endLine - 1, endColumn - 1) };
}

/** The span under a cursor, or else the one that ends just before it. */
export function touching<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  return (
    spans.find(({ start, end }) => start <= offset && offset < end) ?? spans.find(({ end }) => end === offset)
  );
}

function markOn(line: number, text: string): number {
  return line === 0 && text.startsWith('\ufeff') ? 1 : 0;
}
