import { SerialQueue } from '@samovar/common';
import type { CompileQueue, QueueDepth } from './compile-queue';

/** The compile queue of a process that has no Redis, and so no workers. */
export class LocalQueue implements CompileQueue {
  readonly distributor = undefined;

  private readonly serial = new SerialQueue();
  /** When each unfinished compile was requested, oldest first. */
  private readonly unfinished: number[] = [];

  get oldestMillis(): number {
    const now = performance.now();
    return now - (this.unfinished[0] ?? now);
  }

  run<T>(work: () => Promise<T>): Promise<T> {
    this.unfinished.push(performance.now());
    return this.serial.run(work).finally(() => this.unfinished.shift());
  }

  async depth(): Promise<QueueDepth> {
    const { length } = this.unfinished;
    return { waiting: Math.max(0, length - 1), active: Math.min(1, length) };
  }
}
