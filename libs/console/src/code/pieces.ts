import { pageUrl } from '../urls';
import type { Piece } from '../views/code';

export function plain(text: string): Piece {
  return { text, style: '' };
}

export function templateUrl(name: string): string {
  return pageUrl('viewer', { name });
}

/** Splits JSDoc or a diagnostic into pieces, styling text in backticks as code. */
export function prose(doc = ''): Piece[] {
  if (doc === '') return [];
  return doc.split(/`([^`]+)`/).map((text, at) => ({ text, style: at % 2 === 1 ? 'literal' : '' }));
}

/** A stack, with each Tea frame linked to its line. */
export function stackPieces(stack: string): Piece[] {
  return stack.split(/(?<= at )([^\s(]+ \([^\n()]+\.tea:\d+\))/).map((text, at) => {
    if (at % 2 === 0) return plain(text);
    const [, name = '', line] = /^(\S+) .*:(\d+)\)$/.exec(text) ?? [];
    return { text, style: 'callee', link: `${templateUrl(name)}#L${line}` };
  });
}
