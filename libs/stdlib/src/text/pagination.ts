import type { Budget } from '@samovar/runtime';
import { trim } from './characters';
import { positionsOf } from './search';

const TAG = /<(\/?)([a-z][\w:-]*)/gi;

/** The length of some HTML after trimming it and deleting its tags. */
export function countCharacters(html: string, budget: Budget): number {
  budget.charge(html.length);
  const text = trim(html);
  let count = text.length;
  for (let start = text.indexOf('<'); start >= 0;) {
    const end = text.indexOf('>', start);
    if (end < 0) break;
    count -= end + 1 - start;
    start = text.indexOf('<', end);
  }
  return count;
}

/** Cuts after each `separator`, except where one of `tags` is open: a space goes there instead. */
export function splitHtml(
  html: string,
  separator: string,
  tags: readonly (string | null)[],
  budget: Budget,
): string[] {
  const open = new OpenTags(tags, budget);
  const pieces: string[] = [];
  let joinsNext = false;
  for (const piece of cutAfter(html, separator, budget)) {
    budget.allowCollection(pieces.length + 1);
    pieces.push(joinsNext ? `${pieces.pop()} ${piece}` : piece);
    joinsNext = open.remainAfter(piece);
  }
  return pieces;
}

/** Fills pages with the pieces of `splitHtml` until each counts at least `size`. */
export function paginate(
  html: string,
  size: number,
  separator: string,
  tags: readonly (string | null)[],
  budget: Budget,
): string[] {
  if (countCharacters(html, budget) <= size) return [html];
  const pieces = splitHtml(html, separator, tags, budget);
  if (pieces.length > 1 && countCharacters(pieces.at(-1)!, budget) <= size / 2)
    pieces.push(pieces.splice(-2).join(' '));
  const pages: string[] = [];
  let isFull = true;
  for (const piece of pieces) {
    const page: string = (isFull ? ' ' : pages.pop()) + piece;
    pages.push(page);
    isFull = countCharacters(page, budget) >= size;
  }
  return pages;
}

function* cutAfter(text: string, separator: string, budget: Budget): Generator<string> {
  let start = 0;
  for (const position of separator ? positionsOf(text, separator, 0, budget) : []) {
    yield text.slice(start, (start = position + separator.length));
  }
  if (start < text.length) yield text.slice(start);
}

class OpenTags {
  private readonly depths = new Map<string, number>();
  private total = 0;

  constructor(
    tags: readonly (string | null)[],
    private readonly budget: Budget,
  ) {
    for (const tag of tags) {
      budget.charge(tag?.length ?? 0);
      if (tag) this.depths.set(tag.replace(/[<>]/g, '').toLowerCase(), 0);
    }
  }

  remainAfter(piece: string): boolean {
    for (const [, slash, written = ''] of piece.matchAll(TAG)) {
      this.budget.tick();
      const name = written.toLowerCase();
      const depth = this.depths.get(name);
      if (depth === undefined || (slash && depth === 0)) continue;
      this.depths.set(name, depth + (slash ? -1 : 1));
      this.total += slash ? -1 : 1;
    }
    return this.total > 0;
  }
}
