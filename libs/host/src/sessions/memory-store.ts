import type { SessionStore } from '@samovar/sdk';
import { LRUCache } from 'lru-cache';

interface Entry {
  readonly fields: Map<string, string>;
  expires: number;
}

const DEFAULT_CAPACITY_BYTES = 64 * 1024 * 1024;
const BYTES_PER_ENTRY = 400;

/** Sessions for a single process. When it is full, those left alone the longest go first. */
export class MemorySessionStore implements SessionStore {
  private readonly entries: LRUCache<string, Entry>;

  constructor(capacityBytes = DEFAULT_CAPACITY_BYTES) {
    this.entries = new LRUCache({ maxSize: capacityBytes, sizeCalculation: sizeOf });
  }

  async load(key: string, ttlMillis: number): Promise<ReadonlyMap<string, string> | null> {
    const entry = this.live(key);
    if (!entry) return null;
    entry.expires = Date.now() + ttlMillis;
    return new Map(entry.fields);
  }

  async create(key: string, fields: ReadonlyMap<string, string>, ttlMillis: number): Promise<void> {
    this.entries.set(key, { fields: new Map(fields), expires: Date.now() + ttlMillis });
  }

  async update(key: string, changes: ReadonlyMap<string, string | null>): Promise<void> {
    const entry = this.live(key);
    if (!entry) return;
    for (const [name, value] of changes) {
      if (value === null) entry.fields.delete(name);
      else entry.fields.set(name, value);
    }
    // The entry is copied, because the cache measures an entry's size again only if it is a different object.
    this.entries.set(key, { ...entry });
  }

  async rename(key: string, newKey: string): Promise<boolean> {
    const entry = this.live(key);
    if (!entry) return false;
    this.entries.delete(key);
    this.entries.set(newKey, entry);
    return true;
  }

  async remove(key: string): Promise<void> {
    this.entries.delete(key);
  }

  private live(key: string): Entry | undefined {
    const entry = this.entries.get(key);
    if (!entry || entry.expires > Date.now()) return entry;
    this.entries.delete(key);
    return undefined;
  }
}

function sizeOf({ fields }: Entry): number {
  return [...fields].reduce((size, [name, value]) => size + name.length + value.length, BYTES_PER_ENTRY);
}
