import { Reporter } from '../diagnostics/diagnostic';
import { SourceText } from '../diagnostics/source-text';
import { scan } from './scanner';
import type { Token, Trivia } from './token';

export interface Highlight {
  readonly kind: Exclude<Token['kind'], 'end'> | Trivia['kind'] | 'space';
  readonly text: string;
}

/** Cuts a source into pieces that, joined, give it back with LF line ends. */
export function highlight(text: string): Highlight[] {
  const source = new SourceText(text);
  const { tokens, trivia } = scan(new Reporter('', source));
  const pieces: Highlight[] = [];
  let at = 0;
  const add = (kind: Highlight['kind'], end: number): void => {
    if (end > at) pieces.push({ kind, text: source.text.slice(at, end) });
    at = end;
  };
  for (const { kind, start, end } of [...tokens, ...trivia].sort((a, b) => a.start - b.start)) {
    if (kind === 'end') continue;
    add('space', start);
    add(kind, end);
  }
  add('space', source.text.length);
  return pieces;
}
