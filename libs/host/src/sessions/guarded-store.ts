import { messageOf } from '@samovar/common';
import type { Log, SessionStore } from '@samovar/sdk';
import { HttpError } from '../response/http-error';
import { withDeadline } from '../serving/deadline';

const MILLIS_BETWEEN_REPORTS = 10_000;

/** Wraps a session store, so that a failure or a timeout promptly becomes a 503. */
export class GuardedStore {
  private lastReport = -Infinity;

  constructor(
    private readonly store: SessionStore,
    private readonly timeoutMillis: number,
    private readonly log: Log,
  ) {}

  async use<T>(operation: (store: SessionStore) => Promise<T>): Promise<T> {
    const { store, timeoutMillis } = this;
    try {
      return await withDeadline(
        operation(store),
        timeoutMillis,
        () => new Error(`no answer in ${timeoutMillis} ms`),
      );
    } catch (error) {
      this.report(error);
      throw new HttpError(503, 'Sessions are not available just now. Please try again shortly.');
    }
  }

  /** Logs store failures at a limited rate, because an outage fails every request that has a session. */
  private report(error: unknown): void {
    if (performance.now() - this.lastReport < MILLIS_BETWEEN_REPORTS) return;
    this.lastReport = performance.now();
    this.log.error(`the session store is away: ${messageOf(error)}`);
  }
}
