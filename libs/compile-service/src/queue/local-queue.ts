import { SerialQueue } from '@samovar/common';
import type { CompileQueue, QueueDepth } from './compile-queue';

/** For a process with no Redis, and so no workers. */
export class LocalQueue implements CompileQueue {
  private readonly serial = new SerialQueue();
  /** When each was asked for, the oldest first. */
  private readonly unfinished: number[] = [];

  get oldestMillis(): number {
    const now = performance.now();
    return now - (this.unfinished[0] ?? now);
  }

  run<T>(work: () => Promise<T>): Promise<T> {
    this.unfinished.push(performance.now());
    return this.serial.run(work).finally(() => this.unfinished.shift());
  }

  async share(): Promise<void> {}

  async depth(): Promise<QueueDepth> {
    const { length } = this.unfinished;
    return { waiting: Math.max(0, length - 1), active: Math.min(1, length) };
  }
}
