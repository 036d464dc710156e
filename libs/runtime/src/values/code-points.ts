import type { Budget } from '../execution/budget';

export const CHUNK_LENGTH = 65_536;

const { charCodeAt } = String.prototype;

/**
 * `text.charCodeAt(index)`, for hot loops. V8 has a dozen representations of strings, and once a loop has met
 * five of them it looks the method up again for every character, which halves the speed of a page.
 */
export function unitAt(text: string, index: number): number {
  return charCodeAt.call(text, index);
}

/** Where the code point that ends at `position` starts. */
export function previousPosition(text: string, position: number): number {
  return position - (position > 1 && text.codePointAt(position - 2)! > 0xffff ? 2 : 1);
}

/** Where the code point that starts at `position` ends. */
export function nextPosition(text: string, position: number): number {
  return position + ((text.codePointAt(position) ?? 0) > 0xffff ? 2 : 1);
}

/**
 * Splits a text into chunks, so that limits can be checked between them. No chunk splits a surrogate pair, and
 * one may be two units longer than `length`.
 */
export function* chunksOf(text: string, budget: Budget, length = CHUNK_LENGTH): Generator<string> {
  for (let start = 0; start < text.length;) {
    const chunk = text.slice(start, nextPosition(text, start + length));
    budget.charge(chunk.length);
    yield chunk;
    start += chunk.length;
  }
}
