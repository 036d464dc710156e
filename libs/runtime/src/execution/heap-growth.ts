import { getHeapStatistics } from 'node:v8';

/** How much the heap has grown while one render was computing. What others add during its waits is left out. */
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

/** What is left of the heap must hold the releases and the other renders. */
export const MOST_HEAP_GROWTH = getHeapStatistics().heap_size_limit / 2;
