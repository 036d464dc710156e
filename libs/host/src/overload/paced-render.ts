import { Abort, LimitBreach, type Pacer, type Render } from '@samovar/runtime';
import type { OverloadReason } from '../api';
import type { Exchange } from '../serving/exchange';
import { ORDINARY_BYTES, type Share } from './memory-budget';
import { Overloaded } from './refusals';
import type { SlowPage, Waiter } from './slow-page';

/** A render of a slow page. Between its slices it waits for its client to read, and then for its turn. */
export class PacedRender implements Pacer, Waiter {
  queue: Waiter['queue'] = 'short';
  /** Whether the render has failed to pause since its slice was up. */
  private hasOverrun = false;
  private isStopped = false;
  private paused: Promise<number> | null = null;
  private wake: (() => void) | null = null;
  /** What a paused render has printed is an unsent response too. */
  private share: Share | null = null;

  constructor(
    private readonly render: Render<Exchange>,
    private readonly page: SlowPage,
  ) {}

  get millis(): number {
    return this.render.budget.millis;
  }

  /** Lets all other work go first, and resolves when the render may have its first slice. */
  async waitToStart(): Promise<void> {
    this.queue = 'untried';
    await this.render.budget.endSlice();
    this.queue = 'short';
  }

  pause(): Promise<number> {
    this.hasOverrun = false;
    return (this.paused ??= this.waitToGoOn().finally(() => (this.paused = null)));
  }

  onOverrun(): void {
    this.hasOverrun = true;
    if (!this.page.isRestricted) return;
    this.refuse();
    this.render.budget.throwIfHalted();
  }

  resume(): void {
    this.wake?.();
  }

  refuse(reason: OverloadReason = 'slow_page'): void {
    if (this.isStopped) return;
    const exchange = this.render.host;
    exchange.services.refusals.note(reason, exchange);
    // A page that has already said 200 must not look complete.
    if (exchange.response.isCommitted()) exchange.delivery?.cutOff();
    this.render.budget.stop(new Overloaded());
  }

  onStop(): void {
    this.isStopped = true;
    this.page.remove(this);
    this.resume();
  }

  /** Call once the render is over, with what it threw, if anything. */
  end(thrown: unknown): void {
    if (this.share) this.render.host.services.responseMemory.close(this.share);
    // A render that was cut short does not show what the page costs.
    if (thrown instanceof Abort) return this.queue === 'long' ? this.page.noteSlow(this.millis) : undefined;
    const isBreach = thrown instanceof LimitBreach && thrown.limit === 'cpu';
    this.page.noteEnd(this.millis, !isBreach ? 'done' : this.hasOverrun ? 'blocked' : 'breached');
  }

  /** Resolves with the time that the client took, which is not the page's fault. */
  private async waitToGoOn(): Promise<number> {
    const { delivery, services } = this.render.host;
    this.holdOutput();
    let clientMillis = 0;
    if (delivery?.isCongested) {
      const began = performance.now();
      await this.sleep(() => delivery.whenDrained(() => this.resume()));
      clientMillis = performance.now() - began;
      this.page.noteSlow(this.millis);
    }
    await this.sleep(() => services.slowLane.enqueue(this.page, this));
    return clientMillis;
  }

  private sleep(arrangeWaking: () => void): Promise<void> {
    return new Promise((resolve) => {
      if (this.isStopped) return resolve();
      this.wake = resolve;
      arrangeWaking();
    });
  }

  private holdOutput(): void {
    const { out, host } = this.render;
    const memory = host.services.responseMemory;
    const bytes = out.size - host.bytesSent;
    if (!this.share && bytes <= ORDINARY_BYTES) return;
    this.share ??= memory.open(() => this.refuse('response_memory'));
    memory.noteProgress(this.share);
    if (!memory.resize(this.share, Math.max(bytes, 0))) this.refuse('response_memory');
  }
}
