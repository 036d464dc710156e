import { getHeapStatistics } from 'node:v8';

/**
 * Measures how much the heap grows while one render computes. Growth during its waits is left out, because
 * other renders cause it.
 */
export class HeapGrowth {
  private bytes = 0;
  private lastSeen = getHeapStatistics().used_heap_size;

  resume(): void {
    this.lastSeen = getHeapStatistics().used_heap_size;
  }

  /** Gives the growth so far. */
  measure(): number {
    const before = this.lastSeen;
    this.resume();
    return (this.bytes += this.lastSeen - before);
  }
}

/**
 * One render may take half of the heap at most, because the rest must hold the releases and the other
 * renders.
 */
export const MAX_HEAP_GROWTH = getHeapStatistics().heap_size_limit / 2;
