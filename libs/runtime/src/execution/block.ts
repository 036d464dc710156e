import type { Html, Substitution } from '@samovar/sdk';
import type { Text } from '../values/markup';
import { Fault } from './fault';
import { observed } from './observed';
import type { Render } from './render';

export type BlockBody = () => void | Promise<void>;

/** The block of a function call. It can be run only until that call is over. */
export class Block implements Substitution {
  private open = true;
  /** The latest run of the block. Each run waits for the one before, so that output stays in order. */
  private latest: Promise<unknown> = Promise.resolve();
  private functionHasReturned = false;
  /** A run that failed after the function had returned. `finish` throws it, since the function cannot. */
  private lateFailure: { readonly error: unknown } | null = null;

  constructor(
    private readonly render: Render,
    private readonly body: BlockBody,
    private readonly identifier: string,
    /** Whether its runs give promises. */
    readonly isAsync: boolean,
  ) {}

  getIdentifier(): string {
    return this.identifier;
  }

  substitute(): void | Promise<void> {
    return this.isAsync ? this.enqueue(async () => this.body()) : this.runNow(() => void this.body());
  }

  /** Runs the block and gives what it printed, to be escaped where it is printed in the end. */
  record(): Text | Promise<Text> {
    const { out } = this.render;
    if (!this.isAsync) return this.runNow(() => out.recording(this.body));
    return this.enqueue(() => out.recordingAsync(this.body));
  }

  capture(): Html | Promise<Html> {
    const recorded = this.record();
    const toHtml = (text: Text): Html => this.render.toHtml(text);
    // If the function drops the promise, a failure reaches the template through `finish`.
    return recorded instanceof Promise ? observed(recorded.then(toHtml)) : toHtml(recorded);
  }

  close(): void {
    this.open = false;
  }

  /** Waits for the runs that the function started and did not await. */
  async finish(): Promise<void> {
    this.functionHasReturned = true;
    this.close();
    await this.latest;
    if (this.lateFailure) throw this.lateFailure.error;
  }

  private runNow<T>(run: () => T): T {
    const wasWaiting = this.begin();
    try {
      return run();
    } finally {
      if (wasWaiting) this.render.budget.pause();
    }
  }

  private enqueue<T>(run: () => Promise<T>): Promise<T> {
    const { budget } = this.render;
    if (this.begin()) budget.pause();
    const result = this.latest.then(async () => {
      if (this.lateFailure) throw this.lateFailure.error;
      budget.throwIfHalted();
      const wasWaiting = budget.resume();
      try {
        return await run();
      } finally {
        if (wasWaiting) budget.pause();
      }
    });
    this.latest = result.catch((error: unknown) => {
      if (this.functionHasReturned) this.lateFailure ??= { error };
    });
    return result;
  }

  /** Starts a run of the block, and says whether the processor clock had been stopped. */
  private begin(): boolean {
    if (!this.open) throw new Fault('a block cannot run after the function that took it has finished');
    const wasWaiting = this.render.budget.resume();
    this.render.budget.tick();
    return wasWaiting;
  }
}
