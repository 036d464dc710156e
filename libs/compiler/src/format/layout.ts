import type { TemplateSyntax } from '../parse/read-syntax';
import { Indentation, indentStepOf } from './indentation';
import { type Piece, piecesOf } from './pieces';
import { hasSpace, lineBreaks } from './spacing';

const LINE_END = /\r\n?|\n/g;

/** Writes a template again with new white space in its code. All else is copied from the original. */
export function layOut(syntax: TemplateSyntax): string {
  const { source, tokens } = syntax;
  const { original } = source;
  const copy = (start: number, end: number): string =>
    original.slice(source.toOriginal(start), source.toOriginal(end));
  const lineEnds = original.match(LINE_END) ?? ['\n'];
  const texts = tokens.filter(({ kind }) => kind === 'text').map(({ text }) => text);
  const indentation = new Indentation(indentStepOf(texts));

  let output = original.slice(0, source.toOriginal(0));
  let left: Piece | undefined;
  let isLeftFirstOnLine = false;
  for (const right of piecesOf(syntax)) {
    const gap = copy(left?.end ?? 0, right.start);
    let written = copy(right.start, right.end);
    let breaks = 0;
    // White space that is spelt as an escape stays, since `\u000a` may be what ends a comment.
    if (!left || left.kind === 'text' || left.kind === 'close-tag' || gap.includes('\\')) {
      output += gap;
    } else {
      const line = source.lineAt(left.end);
      const { isInBrokenList } = indentation;
      const surroundings = { written: source.lineAt(right.start) - line, isInBrokenList, isLeftFirstOnLine };
      breaks = lineBreaks(left, right, surroundings);
      for (let i = 0; i < breaks; i++) output += lineEnds[line - 1 + i] ?? lineEnds.at(-1);
      if (breaks === 0) {
        if (hasSpace(left, right)) output += ' ';
      } else if (right.kind !== 'end') {
        const indent = indentation.beginLine(right);
        output += indent;
        if (right.kind === 'comment') written = alignStars(written, indent);
      }
    }
    output += written;
    indentation.pass(right, written, left);
    [left, isLeftFirstOnLine] = [right, breaks > 0];
  }
  return output;
}

/** Moves the column of stars in a comment along with its first line. Any other comment is left as it is. */
function alignStars(comment: string, indent: string): string {
  const [, ...rest] = comment.split(LINE_END);
  if (!rest.every((line) => /^[ \t]*\*/.test(line))) return comment;
  return comment.replace(/(?<=[\r\n])[ \t]*\*/g, `${indent} *`);
}
