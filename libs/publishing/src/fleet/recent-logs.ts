import { GroupedLog } from '@samovar/cluster';
import type { Logs } from '@samovar/telemetry';
import type { LogEntry } from '../api';

const MAX_REQUESTS = 10_000;

/** This process's latest log lines. */
export class RecentLogs {
  private readonly log: GroupedLog;

  constructor(logs: Logs, capacity: number) {
    this.log = new GroupedLog({ groups: capacity, requests: MAX_REQUESTS });
    logs.subscribe((event) => this.log.add(event, 'staging'));
  }

  /** Newest first. */
  entries(): LogEntry[] {
    return this.log.groups().reverse();
  }
}
