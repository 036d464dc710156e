import type { Log, LogFields } from '@samovar/sdk';
import type { OverloadReason } from '../api';
import { HttpError } from '../response/http-error';

const MILLIS_BETWEEN_LINES = 10_000;

const MESSAGES: Record<OverloadReason, string> = {
  slow_page: 'refused a request for a slow page, which has more work than it can do soon',
  body_memory: 'refused a request, because the bodies in progress fill limits.bodyMemory',
  response_memory: 'refused or cut off a response, because the unsent ones fill limits.responseMemory',
  send_time: 'cut off a response, because its client read nothing for limits.sendTime',
  client_gone: 'dropped a request, because its client had gone',
};

export const OVERLOAD_REASONS = Object.keys(MESSAGES) as OverloadReason[];

/** Ends a request that is refused for the sake of the others. */
export class Overloaded extends HttpError {
  constructor() {
    super(503, 'The server is too busy for this request. Try again in a moment.');
  }
}

/** Counts every refusal, and logs each kind at most once in ten seconds. */
export class Refusals {
  /** For each kind that was logged lately, how many have happened since. */
  private readonly unlogged = new Map<OverloadReason, number>();

  constructor(
    private readonly log: Log,
    private readonly count?: (reason: OverloadReason) => void,
  ) {}

  note(reason: OverloadReason, request: { logFields(): LogFields }): void {
    this.count?.(reason);
    const unlogged = this.unlogged.get(reason);
    if (unlogged === undefined) this.write(reason, MESSAGES[reason], { ...request.logFields(), count: 1 });
    else this.unlogged.set(reason, unlogged + 1);
  }

  private write(reason: OverloadReason, message: string, fields: LogFields): void {
    // Visitors leave pages all the time, so that is no warning.
    this.log[reason === 'client_gone' ? 'info' : 'warn'](message, { ...fields, reason });
    this.unlogged.set(reason, 0);
    setTimeout(() => this.summarize(reason), MILLIS_BETWEEN_LINES).unref();
  }

  private summarize(reason: OverloadReason): void {
    const count = this.unlogged.get(reason)!;
    if (count === 0) this.unlogged.delete(reason);
    else
      this.write(reason, `${MESSAGES[reason]} (${count} more in ${MILLIS_BETWEEN_LINES / 1000} s)`, {
        count,
      });
  }
}
