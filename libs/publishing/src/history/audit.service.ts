import { Inject, Injectable } from '@nestjs/common';
import { messageOf } from '@samovar/common';
import type { Log } from '@samovar/sdk';
import type { Audit, AuditEntry } from '../api';
import { StagingRecord } from '../record/record';
import { LOG } from '../tokens';

type Event = Omit<AuditEntry, 'time' | 'release'> & { readonly release?: string | null };

const WRONG_SECRETS_AN_HOUR = 60;
const HOUR_MS = 3_600_000;

@Injectable()
export class AuditService implements Audit {
  private wrongSecrets = { count: 0, since: Date.now() };

  constructor(
    private readonly stored: StagingRecord,
    @Inject(LOG) private readonly log: Log,
  ) {}

  entries(limit = Infinity): AuditEntry[] {
    const { entries } = this.stored.audit;
    return entries.slice(Math.max(0, entries.length - limit)).reverse();
  }

  /** The event is also logged, so that it is not lost when the disk is full. */
  async record(event: Event): Promise<void> {
    const { operator, action, outcome, detail, release = null } = event;
    this.writeToLog(event);
    try {
      await this.stored.audit.append({ time: Date.now(), operator, action, outcome, release, detail });
    } catch (error) {
      this.log.error(`cannot add to the audit trail: ${messageOf(error)}`);
    }
  }

  async recordWrongSecret(action: string, address: string): Promise<void> {
    const event: Event = { operator: 'unknown', action, outcome: 'denied', detail: `from ${address}` };
    if (Date.now() - this.wrongSecrets.since >= HOUR_MS) this.wrongSecrets = { count: 0, since: Date.now() };
    if (++this.wrongSecrets.count <= WRONG_SECRETS_AN_HOUR) await this.record(event);
    else this.writeToLog(event);
  }

  /** Runs `work` and records how it ended, whether it returns or throws. */
  async attempt<T>(
    operator: string,
    action: string,
    work: () => Promise<T>,
    describe: (result: T) => Omit<Event, 'operator' | 'action'>,
  ): Promise<T> {
    let result: T;
    try {
      result = await work();
    } catch (error) {
      await this.record({ operator, action, outcome: 'failed', detail: messageOf(error) });
      throw error;
    }
    await this.record({ operator, action, ...describe(result) });
    return result;
  }

  private writeToLog({ operator, action, outcome, detail, release }: Event): void {
    const line = `${action} by ${operator}: ${outcome}${detail && `: ${detail}`}`;
    const fields = { operator, action, outcome, ...(release && { release }) };
    this.log[outcome === 'done' ? 'info' : 'warn'](line, fields);
  }
}
