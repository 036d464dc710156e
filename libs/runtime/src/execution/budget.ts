import { LimitBreach } from './fault';
import { HeapGrowth, MAX_HEAP_GROWTH } from './heap-growth';
import { OVERRUN_MILLIS, type Pacer, SLICE_MILLIS, SLOW_RUN_MILLIS, SLOW_TOTAL_MILLIS } from './pacer';

export interface Limits {
  /** Processor time for one render, not counting waits. */
  readonly cpuMillis: number;
  /** Time for one render, waits included. */
  readonly wallMillis: number;
  readonly outputBytes: number;
  /** The largest string, in characters, or collection, at eight bytes an element. */
  readonly valueBytes: number;
  readonly callDepth: number;
  /** How many queries may be in flight at once. */
  readonly queries: number;
}

export const DEFAULT_LIMITS: Limits = {
  cpuMillis: 1_000,
  wallMillis: 30_000,
  outputBytes: 16 * 1024 * 1024,
  valueBytes: 16 * 1024 * 1024,
  callDepth: 1_000,
  queries: 16,
};

const TICKS_BETWEEN_CHECKS = 512;
const CHARACTERS_PER_TICK = 64;
const JOINED_CHARACTERS_PER_TICK_LOG2 = 10;
const BYTES_PER_ELEMENT = 8;

/** Once a value is this long, even `a == b` can take milliseconds, so the clock is read more often. */
const LARGE_VALUE = 65_536;
const TICKS_BETWEEN_CLOSE_CHECKS = 8;

/** The memory limit of a render, as a multiple of the limit on one value. */
const LARGEST_VALUES_KEPT = 32;

/**
 * A render that computes for longer than this without waiting is measured in processor time instead of wall
 * time, so that a busy or paused machine does not make a page breach its limit.
 */
const LONG_RUN_MILLIS = 10;

/** The overhead of time slices may extend the limit on processor time by this multiple of it. */
const MOST_OVERHEAD = 7;

/** Asking for the processor time and the heap's size costs far more than reading the clock. */
const MILLIS_BETWEEN_MEASUREMENTS = 1;

/**
 * A loop that awaits only settled promises would starve I/O, so it yields to the event loop after this many
 * waits.
 */
const WAITS_BETWEEN_PAUSES = 1_000;

/**
 * Enforces the limits of one render. Work is counted in ticks, and the clock is read only once in many
 * ticks, because reading it is slow.
 */
export class Budget {
  /** Whether the render should call `endSlice` as soon as it can. */
  isDue = false;
  /** Null unless the render runs in time slices. */
  pacer: Pacer | null = null;
  /** The processor time that the render may have spent only on being able to pause. */
  overheadMillis = 0;
  /** The processor time at which the current slice ends. */
  private sliceEnd = SLICE_MILLIS;
  private fuel = TICKS_BETWEEN_CHECKS;
  private ticksBetweenChecks = TICKS_BETWEEN_CHECKS;
  private depth = 0;
  private spentMillis = 0;
  /** When the render last started or resumed computing; NaN while it waits. */
  private runStart = performance.now();
  private longRunStart: NodeJS.CpuUsage | null = null;
  private nextMeasurement = 0;
  /** Null until the render has computed for long enough to be worth watching. */
  private heap: HeapGrowth | null = null;
  private deadline: number;
  private waits = 0;
  private halted: { readonly reason: unknown } | null = null;

  constructor(
    readonly limits: Limits,
    /** It is told when a render that has no pacer turns out to be slow. */
    private readonly owner?: { noteSlow(): void },
  ) {
    this.deadline = this.runStart + limits.wallMillis;
  }

  /** The processor time that the render has used. */
  get millis(): number {
    if (Number.isNaN(this.runStart)) return this.spentMillis;
    return this.spentMillis + (this.longRunStart ? this.longRunMillis() : performance.now() - this.runStart);
  }

  get isHalted(): boolean {
    return this.halted !== null;
  }

  /** Counts small steps of work, such as a pass of a loop or a comparison. */
  tick(steps = 1): void {
    if ((this.fuel -= steps) < 0) this.check();
  }

  /** Counts the work of reading or writing this many characters or elements. */
  charge(units: number): void {
    this.tick(1 + Math.floor(units / CHARACTERS_PER_TICK));
  }

  /** Call before making a string, or a byte array, of this length. */
  allowString(length: number): void {
    if (length > LARGE_VALUE) this.watchClosely();
    if (length > this.limits.valueBytes) {
      this.halt(new LimitBreach('size', `a string would exceed ${this.limits.valueBytes} characters`));
    }
  }

  /**
   * Call before joining two strings. V8 copies them only when the result is read, so that work is counted
   * here.
   */
  allowJoin(length: number): void {
    this.allowString(length);
    this.tick(length >> JOINED_CHARACTERS_PER_TICK_LOG2);
  }

  /** Call before making a collection of this size, or growing one to it. */
  allowCollection(size: number): void {
    if (size > LARGE_VALUE) this.watchClosely();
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
    this.stop(reason);
    throw this.halted!.reason;
  }

  /** Halts the render from outside. It throws `reason` at its next tick, or when its wait ends. */
  stop(reason: unknown): void {
    this.halted ??= { reason };
    this.fuel = 0;
    this.pacer?.onStop();
  }

  throwIfHalted(): void {
    if (this.halted) this.halt(this.halted.reason);
  }

  /**
   * Awaits an application's promise, off the processor clock and within the time limit. Only a host that traces
   * reads the other arguments: the member that was called and, for a query, the object that it was asked of.
   */
  wait<T>(pending: T | PromiseLike<T>, member?: string, asked?: object): Promise<T>;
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
      if (this.isDue) await this.endSlice();
      else if (++this.waits % WAITS_BETWEEN_PAUSES === 0) await new Promise(setImmediate);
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

  /**
   * Lets other requests run, and resolves when the pacer gives this render its next slice.
   * @param afterPause runs before the processor clock starts again
   */
  async endSlice(afterPause?: () => void): Promise<void> {
    this.pause();
    this.isDue = false;
    try {
      this.throwIfHalted();
      this.deadline += await this.pacer!.pause();
      afterPause?.();
    } finally {
      this.resume();
    }
    this.throwIfHalted();
    this.sliceEnd = this.spentMillis + SLICE_MILLIS;
    // Slices are too short to count as long runs, but on a busy machine their wall times would add up to a breach.
    this.longRunStart = process.cpuUsage();
  }

  /** Starts the processor clock, and says whether it had been stopped. */
  resume(): boolean {
    if (!Number.isNaN(this.runStart)) return false;
    this.runStart = performance.now();
    this.heap?.resume();
    return true;
  }

  pause(): void {
    if (Number.isNaN(this.runStart)) return;
    this.spentMillis = this.millis;
    this.longRunStart = null;
    this.runStart = NaN;
    this.heap?.measure();
  }

  private watchClosely(): void {
    this.ticksBetweenChecks = TICKS_BETWEEN_CLOSE_CHECKS;
    this.fuel = Math.min(this.fuel, TICKS_BETWEEN_CLOSE_CHECKS);
  }

  private check(): void {
    this.throwIfHalted();
    this.fuel = this.ticksBetweenChecks;
    const now = performance.now();
    if (now < this.nextMeasurement) return;
    this.nextMeasurement = now + MILLIS_BETWEEN_MEASUREMENTS;
    this.checkProcessorTime(now);
    if (now > this.deadline) this.halt(this.timeBreach());
    if (this.spentMillis > LONG_RUN_MILLIS || this.longRunStart) this.checkMemory();
    if (this.pacer) this.checkSlice(this.pacer);
    else if (this.spentMillis > SLOW_TOTAL_MILLIS || this.longRunMillis() > SLOW_RUN_MILLIS)
      this.owner?.noteSlow();
  }

  private checkSlice(pacer: Pacer): void {
    const { millis } = this;
    if (this.isDue) {
      if (millis > this.sliceEnd + OVERRUN_MILLIS) pacer.onOverrun();
    } else if (millis > this.sliceEnd) {
      this.isDue = true;
      // An overrun is counted from here, because one slow call of an application is over by now.
      this.sliceEnd = millis;
    }
  }

  private checkProcessorTime(now: number): void {
    if (!this.longRunStart && now - this.runStart > LONG_RUN_MILLIS) {
      // The process may have been descheduled for the wall time so far, so that time counts for at most a
      // quarter of the limit.
      this.spentMillis += Math.min(now - this.runStart, this.limits.cpuMillis / 4);
      this.longRunStart = process.cpuUsage();
    }
    const excused = Math.min(this.overheadMillis, MOST_OVERHEAD * this.limits.cpuMillis);
    if (this.spentMillis + this.longRunMillis() - excused > this.limits.cpuMillis) {
      this.halt(new LimitBreach('cpu', `the page ran for over ${this.limits.cpuMillis} ms`));
    }
  }

  private checkMemory(): void {
    if (Number.isNaN(this.runStart)) return;
    // Heap growth includes garbage, so lowering `valueBytes` below its default must not lower this limit.
    const largestValue = Math.max(this.limits.valueBytes, DEFAULT_LIMITS.valueBytes);
    const most = Math.min(LARGEST_VALUES_KEPT * largestValue, MAX_HEAP_GROWTH);
    if ((this.heap ??= new HeapGrowth()).measure() > most) {
      this.halt(
        new LimitBreach('size', `the page's values take over ${Math.round(most / 2 ** 20)} MB together`),
      );
    }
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
