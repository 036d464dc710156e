import { GroupedLog, type LogGroup } from '../grouped-log';
import { type Durations, addDurations } from '../protocol/durations';
import type { Message, TemplateStatistics } from '../protocol/messages';

const MAX_TEMPLATES = 50_000;
const LOG_LIMITS = { groups: 500, requests: 50_000 };

/** The template statistics and log events that edges have sent since staging started. */
export class Telemetry {
  /** The times of all requests for templates, from the edges that report them. */
  durations: Durations = [];

  private readonly templates = new Map<string, TemplateStatistics>();
  private readonly log = new GroupedLog(LOG_LIMITS);

  /** Returns each template's statistics, summed over all edges. */
  statistics(): TemplateStatistics[] {
    return [...this.templates.values()];
  }

  /** Returns the log events, newest first. */
  logs(): LogGroup[] {
    return this.log
      .groups()
      .reverse()
      .sort((a, b) => b.time - a.time);
  }

  add({ name, templates, durations, logs }: Message<'heartbeat'>): void {
    if (durations?.length) this.durations = addDurations(this.durations, durations);
    for (const { template, requests, errors, totalMillis, maxMillis, totalBytes } of templates) {
      const before = this.templates.get(template);
      if (!before && this.templates.size >= MAX_TEMPLATES) continue;
      this.templates.set(template, {
        template,
        requests: requests + (before?.requests ?? 0),
        errors: errors + (before?.errors ?? 0),
        totalMillis: totalMillis + (before?.totalMillis ?? 0),
        maxMillis: Math.max(maxMillis, before?.maxMillis ?? 0),
        totalBytes: totalBytes + (before?.totalBytes ?? 0),
      });
    }
    for (const event of logs) this.log.add(event, name);
  }
}
