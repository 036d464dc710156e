import type { LogEvent, Logs } from '@samovar/telemetry';
import type { LogEntry } from '../api';

/** This process's latest log lines. */
export class RecentLogs {
  private readonly events: LogEvent[] = [];

  constructor(logs: Logs, capacity: number) {
    logs.subscribe((event) => {
      if (this.events.push(event) > capacity) this.events.shift();
    });
  }

  /** Newest first. */
  entries(): LogEntry[] {
    return this.events.map((event) => ({ ...event, source: 'staging' })).reverse();
  }
}
