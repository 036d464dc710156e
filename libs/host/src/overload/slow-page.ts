/** A paused render, as its page's queues see it. */
export interface Waiter {
  /** The processor time that it has used. */
  readonly millis: number;
  /** The queue that it waits in. It only ever moves on to a later one. */
  queue: 'untried' | 'short' | 'long';
  resume(): void;
  refuse(): void;
}

/** A render is short until it has used this much time, or until this many others have used less. */
const SHORT_MILLIS = 20;
const MOST_SHORT = 4;

/** So many requests may wait for their first slice. */
const MOST_UNTRIED = 256;

/** A long render is refused if this many are ahead of it, or if they will probably take this long. */
const MOST_LONG = 64;
const LONGEST_WAIT_MILLIS = 5000;
const FIRST_ESTIMATE_MILLIS = 100;

/** A page stays slow for this many times as long as a slow render took: ten minutes for a second. */
const MEMORY_FACTOR = 600;

/** After a page has blocked the process up to its limit, it may not block again for this many times as long. */
const RESTRICTION_FACTOR = 30;

/**
 * A page that has lately been slow, and its paused renders. Nothing shows beforehand which of its requests are sound,
 * so each starts in a queue where the least served goes first. Those that go on join a second queue, and run one
 * after another. A flood of endless requests is refused from there, while sound ones finish in the first.
 */
export class SlowPage {
  private slowUntil = 0;
  private restrictedUntil = 0;
  /** What the latest long render took. It is infinite if that render breached the limit. */
  private expectedMillis = FIRST_ESTIMATE_MILLIS;
  private readonly queues: Record<Waiter['queue'], Waiter[]> = { untried: [], short: [], long: [] };
  private wasLongLast = false;

  get isSlow(): boolean {
    return performance.now() < this.slowUntil;
  }

  /** Whether a render that cannot pause is refused. */
  get isRestricted(): boolean {
    return performance.now() < this.restrictedUntil;
  }

  noteSlow(millis: number): void {
    const remembered = Math.max(millis, SHORT_MILLIS) * MEMORY_FACTOR;
    this.slowUntil = Math.max(this.slowUntil, performance.now() + remembered);
  }

  /** Records a render that ran to its end, or to the limit on processor time. */
  noteEnd(millis: number, outcome: 'done' | 'breached' | 'blocked'): void {
    if (millis <= SHORT_MILLIS && outcome === 'done') return;
    this.noteSlow(millis);
    if (outcome === 'blocked') this.restrictedUntil = performance.now() + millis * RESTRICTION_FACTOR;
    this.expectedMillis = outcome === 'done' ? millis : Infinity;
    this.refuseSurplus();
  }

  add(waiter: Waiter): void {
    const { untried, short, long } = this.queues;
    if (waiter.queue === 'untried') return untried.push(waiter) > MOST_UNTRIED ? waiter.refuse() : undefined;
    if (waiter.queue === 'long') return void long.unshift(waiter);
    short.push(waiter);
    short.sort((a, b) => a.millis - b.millis);
    if (waiter.millis <= SHORT_MILLIS && short.length <= MOST_SHORT) return;
    const mostServed = short.pop()!;
    mostServed.queue = 'long';
    long.push(mostServed);
    this.refuseSurplus();
  }

  remove(waiter: Waiter): void {
    const queue = this.queues[waiter.queue];
    if (queue.includes(waiter)) queue.splice(queue.indexOf(waiter), 1);
  }

  /** Takes the render that runs next. The long queue gets every other turn. */
  next(): Waiter | undefined {
    const { untried, short, long } = this.queues;
    const least = untried.length > 0 ? untried : short;
    this.wasLongLast = least.length === 0 || (!this.wasLongLast && long.length > 0);
    return (this.wasLongLast ? long : least).shift();
  }

  private refuseSurplus(): void {
    const room = Math.min(1 + Math.floor(LONGEST_WAIT_MILLIS / this.expectedMillis), MOST_LONG);
    for (const waiter of this.queues.long.splice(room)) waiter.refuse();
  }
}
