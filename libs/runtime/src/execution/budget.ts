import { LimitBreach } from './fault';

export interface Limits {
  /** Processor time for one render, not counting waits. */
  readonly cpuMillis: number;
  /** Time for one render, waits included. */
  readonly wallMillis: number;
  readonly outputBytes: number;
  /** The largest string, in characters, or collection, at eight bytes an element. */
  readonly valueBytes: number;
  readonly callDepth: number;
}

export const DEFAULT_LIMITS: Limits = {
  cpuMillis: 1_000,
  wallMillis: 30_000,
  outputBytes: 16 * 1024 * 1024,
  valueBytes: 16 * 1024 * 1024,
  callDepth: 1_000,
};

const TICKS_BETWEEN_CHECKS = 512;
const CHARACTERS_PER_TICK = 64;
const JOINED_CHARACTERS_PER_TICK_LOG2 = 10;
const BYTES_PER_ELEMENT = 8;

/** A run this long is measured in processor time, so that a busy or paused machine is not blamed on a page. */
const LONG_RUN_MILLIS = 10;

/** Awaiting settled promises never lets I/O in; a real pause after this many does. */
const WAITS_BETWEEN_PAUSES = 1_000;

/** What one render may still spend. The clock is read only once in many ticks. */
export class Budget {
  private fuel = TICKS_BETWEEN_CHECKS;
  private depth = 0;
  private spentMillis = 0;
  /** When the present run began; NaN while waiting. */
  private runStart = performance.now();
  private longRunStart: NodeJS.CpuUsage | null = null;
  private readonly deadline: number;
  private waits = 0;
  private halted: { readonly reason: unknown } | null = null;

  constructor(readonly limits: Limits) {
    this.deadline = this.runStart + limits.wallMillis;
  }

  /** Pays for small steps of work: a pass of a loop, a comparison. */
  tick(steps = 1): void {
    if ((this.fuel -= steps) < 0) this.check();
  }

  /** Pays for reading or writing this many characters or elements. */
  charge(units: number): void {
    this.tick(1 + Math.floor(units / CHARACTERS_PER_TICK));
  }

  /** Call before making a string, or a byte array, of this length. */
  allowString(length: number): void {
    if (length > this.limits.valueBytes) {
      this.halt(new LimitBreach('size', `a string would exceed ${this.limits.valueBytes} characters`));
    }
  }

  /** Call before joining two strings. The copying is put off until the result is read, and is paid for here. */
  allowJoin(length: number): void {
    this.allowString(length);
    this.tick(length >> JOINED_CHARACTERS_PER_TICK_LOG2);
  }

  /** Call before making a collection of this size, or growing one to it. */
  allowCollection(size: number): void {
    const most = Math.floor(this.limits.valueBytes / BYTES_PER_ELEMENT);
    if (size > most) this.halt(new LimitBreach('size', `a collection would exceed ${most} elements`));
  }

  enter(): void {
    if (++this.depth > this.limits.callDepth) {
      this.halt(new LimitBreach('depth', `templates call each other over ${this.limits.callDepth} deep`));
    }
    this.tick();
  }

  leave(): void {
    this.depth--;
  }

  /** Throws, and throws again at the next tick if application code swallows it. */
  halt(reason: unknown): never {
    this.halted ??= { reason };
    this.fuel = 0;
    throw this.halted.reason;
  }

  throwIfHalted(): void {
    if (this.halted) this.halt(this.halted.reason);
  }

  /** The processor time left, for work that cannot tick and needs a time-out of its own. */
  remainingMillis(): number {
    this.check();
    return Math.max(0, this.limits.cpuMillis - this.spentMillis - this.longRunMillis());
  }

  /** Awaits an application's promise, off the processor clock and within the time limit. */
  async wait<T>(pending: T | PromiseLike<T>): Promise<T> {
    this.pause();
    const { wallMillis } = this.limits;
    let timer: NodeJS.Timeout | undefined;
    let late: LimitBreach | undefined;
    try {
      const value = await new Promise<T>((resolve, reject) => {
        const giveUp = (): void => reject((late = this.timeBreach()));
        if (wallMillis < 2 ** 31) timer = setTimeout(giveUp, Math.ceil(this.deadline - performance.now()));
        Promise.resolve(pending).then(resolve, reject);
      });
      if (++this.waits % WAITS_BETWEEN_PAUSES === 0) await new Promise(setImmediate);
      this.throwIfHalted();
      return value;
    } catch (error) {
      if (late) this.halt(late);
      this.throwIfHalted();
      throw error;
    } finally {
      clearTimeout(timer);
      this.resume();
    }
  }

  /** Starts the processor clock, and says whether it had been stopped. */
  resume(): boolean {
    const stopped = Number.isNaN(this.runStart);
    if (stopped) this.runStart = performance.now();
    return stopped;
  }

  pause(): void {
    if (Number.isNaN(this.runStart)) return;
    this.spentMillis += this.longRunStart ? this.longRunMillis() : performance.now() - this.runStart;
    this.longRunStart = null;
    this.runStart = NaN;
  }

  private check(): void {
    this.throwIfHalted();
    this.fuel = TICKS_BETWEEN_CHECKS;
    const now = performance.now();
    if (!this.longRunStart && now - this.runStart > LONG_RUN_MILLIS) {
      // What has passed so far may have been a pause, so it alone never uses up the limit.
      this.spentMillis += Math.min(now - this.runStart, this.limits.cpuMillis / 4);
      this.longRunStart = process.cpuUsage();
    }
    if (this.spentMillis + this.longRunMillis() > this.limits.cpuMillis) {
      this.halt(new LimitBreach('cpu', `the page ran for over ${this.limits.cpuMillis} ms`));
    }
    if (now > this.deadline) this.halt(this.timeBreach());
  }

  private longRunMillis(): number {
    if (!this.longRunStart) return 0;
    const { user, system } = process.cpuUsage(this.longRunStart);
    // Other threads count towards the process's time, so the wall clock caps it.
    return Math.min((user + system) / 1000, performance.now() - this.runStart);
  }

  private timeBreach(): LimitBreach {
    return new LimitBreach('time', `the page took over ${this.limits.wallMillis} ms, waiting included`);
  }
}
