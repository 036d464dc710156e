import { type Budget, Fault, type Render, boxedElements } from '@samovar/runtime';
import { lastIndexOf } from './search';

/** The plain text of each item, with `separator` between them. */
export function joinTexts(items: Iterable<unknown>, separator: string, render: Render): string {
  let text = '';
  let before = '';
  for (const item of Array.isArray(items) ? boxedElements(items) : items) {
    const piece = before + render.plainText(item);
    render.budget.allowString(text.length + piece.length);
    render.budget.charge(piece.length);
    text += piece;
    before = separator;
  }
  return text;
}

/** The runs of characters that are not among `delimiters`. */
export function* tokensOf(text: string, delimiters: string, budget: Budget): Generator<string> {
  budget.charge(delimiters.length);
  const isDelimiter = new Set(delimiters);
  let start = 0;
  let position = 0;
  for (const character of text) {
    budget.tick();
    if (isDelimiter.has(character)) {
      if (position > start) yield text.slice(start, position);
      start = position + character.length;
    }
    position += character.length;
  }
  if (position > start) yield text.slice(start);
}

/** Pieces of at most `width` characters, each cut before its last break. */
export function* wrap(
  text: string,
  width: number,
  breaks: readonly (string | null)[],
  budget: Budget,
): Generator<string> {
  if (width < 1) throw new Fault(`the width must be at least 1, and is ${width}`);
  let rest = text;
  while (rest.length > width) {
    const line = rest.slice(0, width);
    let cut = 0;
    for (const each of breaks) cut = Math.max(cut, each ? lastIndexOf(line, each, width, budget) : 0);
    budget.tick(breaks.length);
    yield rest.slice(0, cut || width);
    rest = rest.slice(cut || width);
  }
  yield rest;
}
