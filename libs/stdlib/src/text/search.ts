import type { Budget } from '@samovar/runtime';

// JavaScript's own search cannot be interrupted, and can take time in proportion to the product of the two
// lengths. So it is given only the start of a long search text, and each candidate match is charged to the
// budget.
const PROBE_LENGTH = 16;

/** The first position of `search` at or after `from`, or -1. */
export function indexOf(text: string, search: string, from: number, budget: Budget): number {
  const probe = search.slice(0, PROBE_LENGTH);
  for (let start = Math.max(from, 0); ;) {
    const found = text.indexOf(probe, start);
    budget.charge(Math.max(0, (found < 0 ? text.length : found) - start) + search.length);
    if (found < 0 || text.startsWith(search, found)) return found;
    start = found + 1;
  }
}

/** The last position of `search` at or before `from`, or -1. */
export function lastIndexOf(text: string, search: string, from: number, budget: Budget): number {
  const probe = search.slice(0, PROBE_LENGTH);
  for (let start = Math.min(from, text.length); start >= 0;) {
    const found = text.lastIndexOf(probe, start);
    budget.charge(start - found + search.length);
    if (found < 0 || text.startsWith(search, found)) return found;
    start = found - 1;
  }
  return -1;
}

/** The positions of `search`, which must not be empty, without overlaps. */
export function* positionsOf(text: string, search: string, from: number, budget: Budget): Generator<number> {
  for (
    let at = indexOf(text, search, from, budget);
    at >= 0;
    at = indexOf(text, search, at + search.length, budget)
  ) {
    yield at;
  }
}
