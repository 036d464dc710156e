import type { Budget } from '../execution/budget';

export const CHUNK_LENGTH = 65_536;

/** Where the code point that ends at `position` starts. */
export function previousPosition(text: string, position: number): number {
  return position - (position > 1 && text.codePointAt(position - 2)! > 0xffff ? 2 : 1);
}

/** Where the code point that starts at `position` ends. */
export function nextPosition(text: string, position: number): number {
  return position + ((text.codePointAt(position) ?? 0) > 0xffff ? 2 : 1);
}

/**
 * Splits a text into chunks, so that limits can be checked between them. No chunk splits a surrogate pair.
 */
export function* chunksOf(text: string, budget: Budget): Generator<string> {
  for (let start = 0; start < text.length;) {
    const chunk = text.slice(start, nextPosition(text, start + CHUNK_LENGTH));
    budget.charge(chunk.length);
    yield chunk;
    start += chunk.length;
  }
}
