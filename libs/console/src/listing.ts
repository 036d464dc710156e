import type { Listing } from './views/lists';

const PART_SIZE = 100;

export function listingOf<T, Shown>(
  all: readonly T[],
  wanted: number | null,
  show: (item: T, at: number) => Shown,
): Listing<Shown> {
  const parts = Math.max(1, Math.ceil(all.length / PART_SIZE));
  const part = Math.min(parts, Math.max(1, wanted ?? 1));
  const items = all.slice((part - 1) * PART_SIZE, part * PART_SIZE).map(show);
  return { items, paging: { total: all.length, part, parts } };
}

export function wordsOf(query: string | null): string[] {
  return query?.toLowerCase().match(/\S+/g) ?? [];
}

/** Tests whether each word of a search is in one of some texts, in any letter case. */
export function searchFor(query: string | null): (...texts: (string | null | undefined)[]) => boolean {
  const words = wordsOf(query);
  if (words.length === 0) return () => true;
  return (...texts) => {
    const whole = texts.join('\n').toLowerCase();
    return words.every((word) => whole.includes(word));
  };
}
