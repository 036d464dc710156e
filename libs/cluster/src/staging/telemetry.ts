import type { LogEvent, Message, TemplateStatistics } from '../protocol/messages';

const MAX_TEMPLATES = 50_000;
const MAX_EVENTS = 500;

export interface EdgeLogEvent extends LogEvent {
  /** The edge's name. */
  readonly source: string;
}

/** The template statistics and log events that edges have sent since staging started. */
export class Telemetry {
  private readonly templates = new Map<string, TemplateStatistics>();
  private events: EdgeLogEvent[] = [];

  /** Returns each template's statistics, summed over all edges. */
  statistics(): TemplateStatistics[] {
    return [...this.templates.values()];
  }

  /** Returns the log events, newest first. */
  logs(): EdgeLogEvent[] {
    return this.events.toReversed().sort((a, b) => b.time - a.time);
  }

  add({ name, templates, logs }: Message<'heartbeat'>): void {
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
    if (logs.length === 0) return;
    const added = logs.map(({ time, level, message, stack }) => ({
      time,
      level,
      message,
      stack,
      source: name,
    }));
    this.events = [...this.events, ...added].slice(-MAX_EVENTS);
  }
}
