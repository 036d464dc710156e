import { type Highlight, highlight } from '@samovar/compiler';
import { pageUrl } from '../urls';
import type { Line, Piece } from '../views/code';
import { templateUrl } from './pieces';

const STYLED = new Set<Highlight['kind']>(['keyword', 'number', 'string', 'comment', 'tag', 'text']);

/** Gives the dotted name of the template that `call NAME` means, if there is one. */
export type Resolver = (written: string) => string | undefined;

export function plainLines(text: string): Line[] {
  return linesOf([{ text, style: '' }]);
}

/** Given a resolver, calls of templates and functions become links. */
export function highlightedLines(text: string, resolve?: Resolver): Line[] {
  const tokens = highlight(text);
  const pieces = tokens.map(({ kind, text }): Piece => ({ text, style: STYLED.has(kind) ? kind : '' }));
  const code = tokens
    .map((token, at) => ({ ...token, at }))
    .filter(({ kind }) => kind !== 'space' && kind !== 'comment');

  code.forEach(({ kind, text: name }, end) => {
    if (kind !== 'name' || code[end + 1]?.text !== '(') return;
    let start = end;
    while (code[start - 1]?.text === '.' && code[start - 2]?.kind === 'name') start -= 2;
    const path = code.slice(start, end + 1);
    const before = code[start - 1]?.text;

    if (before === 'call') {
      const callee = resolve?.(path.map((token) => token.text).join(''));
      for (const { text, at } of path)
        pieces[at] = { text, style: 'callee', link: callee && templateUrl(callee) };
    } else {
      const isFunction = resolve && start === end && before !== 'template' && !before?.endsWith('.');
      const link = isFunction ? pageUrl('functions', { q: `${name}(` }) : undefined;
      pieces[code[end]!.at] = { text: name, style: 'callee', link };
    }
  });
  return linesOf(pieces);
}

/** Underlines the characters from column `from` up to column `to`, both counted from 1. */
export function underlined({ number, pieces }: Line, from: number, to: number): Line {
  let column = 1;
  const cut = pieces.flatMap((piece) => {
    const [start, end] = [Math.max(0, from - column), Math.max(0, to - column)];
    column += piece.text.length;
    return [
      { ...piece, text: piece.text.slice(0, start) },
      { ...piece, text: piece.text.slice(start, end), style: `${piece.style} flagged` },
      { ...piece, text: piece.text.slice(end) },
    ];
  });
  return { number, pieces: cut.filter(({ text }) => text !== '') };
}

function linesOf(pieces: readonly Piece[]): Line[] {
  const lines: Piece[][] = [[]];
  for (const piece of pieces) {
    piece.text.split('\n').forEach((text, at) => {
      if (at > 0) lines.push([]);
      if (text !== '') lines.at(-1)!.push({ ...piece, text });
    });
  }
  if (lines.length > 1 && lines.at(-1)!.length === 0) lines.pop();
  return lines.map((line, at) => ({ number: at + 1, pieces: line }));
}
