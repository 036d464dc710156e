import { LRUCache } from 'lru-cache';

const MAX_ENTRIES = 500;
const MAX_WEIGHT = 100_000;
const LONGEST_LAST_KEY = 100;

/**
 * Remembers recent results of `make`. A visitor may choose the keys, so both the count of entries
 * and their weight are bounded. An entry weighs its key's length, and whatever `weigh` adds.
 */
export function memoize<T extends object | string>(
  make: (key: string) => T,
  weigh: (value: T) => number = () => 1,
): (key: string) => T {
  let cache: LRUCache<string, T> | undefined;
  // A loop asks for the same key again and again, and a comparison costs far less than the cache's bookkeeping.
  let lastKey: string | undefined;
  let lastValue: T;
  return (key) => {
    if (key === lastKey) return lastValue;
    cache ??= new LRUCache({
      max: MAX_ENTRIES,
      maxSize: MAX_WEIGHT,
      sizeCalculation: (value, text) => text.length + weigh(value),
    });
    let value = cache.get(key);
    if (value === undefined) cache.set(key, (value = make(key)));
    if (key.length <= LONGEST_LAST_KEY) [lastKey, lastValue] = [key, value];
    return value;
  };
}
