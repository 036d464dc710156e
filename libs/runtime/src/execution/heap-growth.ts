import { getHeapStatistics } from 'node:v8';

/**
 * Measures how much the heap grows while one render computes. Growth during its waits is left out, because
 * other renders cause it.
 */
export class HeapGrowth {
  private bytes = 0;
  private lastSeen = getHeapStatistics().used_heap_size;
  private lowest = this.lastSeen;

  resume(): void {
    this.lastSeen = getHeapStatistics().used_heap_size;
  }

  /** Gives the growth so far. */
  measure(): number {
    const before = this.lastSeen;
    this.resume();
    this.lowest = Math.min(this.lowest, this.lastSeen);
    // V8 likes to collect garbage between tasks, so what a render has dropped is often freed while it waits.
    return (this.bytes = Math.min(this.bytes + this.lastSeen - before, this.lastSeen - this.lowest));
  }
}

/**
 * One render may take half of the heap at most, because the rest must hold the releases and the other
 * renders.
 */
export const MAX_HEAP_GROWTH = getHeapStatistics().heap_size_limit / 2;
