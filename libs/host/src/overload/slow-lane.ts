import { SlowPage, type Waiter } from './slow-page';

/** A turn of the event loop that is over this quickly had nothing else to do. */
const IDLE_TURN_MILLIS = 0.2;

/** While there is other work, it gets this long between two slices. */
const REST_MILLIS = 6;

/** Gives slow pages their time slices in turn, and at a lower priority than all other work. */
export class SlowLane {
  /** By template name, so that a publish does not make a page prove slow again. */
  private readonly pages = new Map<string, SlowPage>();
  /** The pages that may have a paused render, in the order of their turns. */
  private readonly waiting = new Set<SlowPage>();
  private isRunning = false;
  private lastTurn = 0;
  private restingSince: number | null = null;

  /** The page of this template, if it has been slow lately. */
  find(template: string): SlowPage | undefined {
    if (this.pages.size === 0) return undefined;
    const page = this.pages.get(template);
    if (!page || page.isSlow) return page;
    this.pages.delete(template);
    return undefined;
  }

  admit(template: string, millis: number): SlowPage {
    const page = this.pages.get(template) ?? new SlowPage();
    this.pages.set(template, page);
    page.noteSlow(millis);
    return page;
  }

  enqueue(page: SlowPage, waiter: Waiter): void {
    page.add(waiter);
    this.waiting.add(page);
    if (!this.isRunning) setImmediate(this.turn);
    this.isRunning = true;
  }

  private readonly turn = (): void => {
    const now = performance.now();
    this.restingSince ??= now;
    if (now - this.lastTurn < IDLE_TURN_MILLIS || now - this.restingSince > REST_MILLIS) this.resumeNext();
    this.lastTurn = now;
    this.isRunning = this.waiting.size > 0;
    if (this.isRunning) setImmediate(this.turn);
  };

  private resumeNext(): void {
    this.restingSince = null;
    for (const page of this.waiting) {
      this.waiting.delete(page);
      const waiter = page.next();
      if (!waiter) continue;
      this.waiting.add(page);
      return waiter.resume();
    }
  }
}
