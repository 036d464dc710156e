import { setImmediate } from 'node:timers/promises';

const SLICE_MILLIS = 10;

/** Divides long work into slices, between which the process can answer requests and heartbeats. */
export class Pacer {
  private sliceStart = performance.now();

  get isDue(): boolean {
    return performance.now() - this.sliceStart >= SLICE_MILLIS;
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.sliceStart = performance.now();
  }
}
