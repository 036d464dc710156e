import { type Budget, isMap, isSet } from '@samovar/runtime';
import { LRUCache } from 'lru-cache';
import { StringBuilder } from '../values/string-builder';

const MAX_BYTES = 64 * 1024 * 1024;
const BYTES_PER_VALUE = 32;

/** Values shared by the requests of one process. The least recently used are evicted first. */
export class ObjectCache {
  private readonly entries: LRUCache<string, NonNullable<unknown>>;

  constructor(private readonly maxEntries: number) {
    this.entries = new LRUCache({ maxSize: MAX_BYTES });
  }

  get(key: string): unknown {
    return this.entries.get(key) ?? null;
  }

  put(key: string, value: NonNullable<unknown>, budget: Budget): void {
    this.entries.set(key, value, { size: estimateBytes([key, value], budget) });
    if (this.entries.size > this.maxEntries) this.entries.pop();
  }

  /** Gives the value that the key had, or null. */
  delete(key: string): unknown {
    const previous = this.get(key);
    this.entries.delete(key);
    return previous;
  }
}

/** Counts what a template can make large: texts and collections. An application's object counts as one value. */
function estimateBytes(root: unknown[], budget: Budget): number {
  const containers = new Set<Iterable<unknown>>([root]);
  let bytes = 0;
  for (const container of containers) {
    for (const value of container) {
      budget.tick();
      bytes += BYTES_PER_VALUE;
      if (typeof value === 'string') bytes += 2 * value.length;
      else if (value instanceof StringBuilder) bytes += 2 * value.text.length;
      else if (Array.isArray(value) || isSet(value) || isMap(value)) containers.add(value);
      if (bytes > MAX_BYTES) return bytes;
    }
  }
  return bytes;
}
