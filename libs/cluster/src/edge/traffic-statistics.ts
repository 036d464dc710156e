import {
  type LogEvent,
  MAX_TEXT_LENGTH,
  type Message,
  type Tally,
  type TemplateStatistics,
} from '../protocol/messages';

/**
 * These limit the size of a heartbeat. Further templates wait for the next one, and surplus log events are
 * dropped.
 */
const TEMPLATES_PER_HEARTBEAT = 100;
const EVENTS_PER_HEARTBEAT = 20;

type Counter<T> = { -readonly [Name in keyof T]: T[Name] };

/** The part of the host's `RequestReport` that the statistics need. */
export interface ServedRequest {
  /** The release's id. */
  readonly release: string;
  readonly template: string | null;
  readonly status: number;
  readonly bytes: number;
  readonly millis: number;
}

type Counts = Pick<Message<'heartbeat'>, 'total' | 'onLive' | 'onCanary' | 'templates' | 'logs'>;

/** What a worker has counted since its last report, and the releases that were in force. */
export interface TrafficReport extends Counts {
  readonly live: string | null;
  readonly canary: string | null;
}

/** Collects an edge's request counts and log events for its next heartbeat. */
export class TrafficStatistics {
  private total = newTally();
  private onLive = newTally();
  private onCanary = newTally();
  private live: string | null = null;
  private canary: string | null = null;
  private readonly templates = new Map<string, Counter<TemplateStatistics>>();
  private events: LogEvent[] = [];

  countRequest({ release, template, status, bytes, millis }: ServedRequest): void {
    const errors = status >= 500 ? 1 : 0;
    add(this.total, errors);
    if (release === this.live) add(this.onLive, errors);
    else if (release === this.canary) add(this.onCanary, errors);
    if (template === null) return;

    const statistics = this.statisticsOf(template);
    add(statistics, errors);
    statistics.totalMillis += millis;
    statistics.totalBytes += bytes;
    if (millis > statistics.maxMillis) statistics.maxMillis = millis;
  }

  addLogEvent({ time, level, message, stack }: LogEvent): void {
    this.events.push({ time, level, message: truncate(message), stack: stack && truncate(stack) });
    if (this.events.length <= EVENTS_PER_HEARTBEAT) return;
    // Debug and info events are dropped before warnings and errors.
    const routine = this.events.findIndex((event) => event.level === 'debug' || event.level === 'info');
    this.events.splice(Math.max(routine, 0), 1);
  }

  /** Resets the live and canary counts together, so that the two are compared over the same period. */
  resetCanaryCounts(live: string | null, canary: string | null): void {
    [this.live, this.canary] = [live, canary];
    [this.onLive, this.onCanary] = [newTally(), newTally()];
  }

  /** Gives all the counts and starts them afresh. A worker does this, and its front calls `addReport`. */
  takeReport(): TrafficReport {
    const { live, canary } = this;
    const counts = this.drain(Infinity);
    this.total = newTally();
    this.resetCanaryCounts(live, canary);
    return { ...counts, live, canary };
  }

  addReport(report: TrafficReport): void {
    merge(this.total, report.total);
    if (report.live === this.live && report.canary === this.canary) {
      merge(this.onLive, report.onLive);
      merge(this.onCanary, report.onCanary);
    }
    for (const statistics of report.templates) merge(this.statisticsOf(statistics.template), statistics);
    for (const event of report.logs) this.addLogEvent(event);
  }

  drain(mostTemplates = TEMPLATES_PER_HEARTBEAT): Counts {
    const templates: TemplateStatistics[] = [];
    for (const [name, statistics] of this.templates) {
      if (templates.length === mostTemplates) break;
      templates.push(statistics);
      this.templates.delete(name);
    }
    const { total, onLive, onCanary, events: logs } = this;
    this.events = [];
    return { total, onLive, onCanary, templates, logs };
  }

  private statisticsOf(template: string): Counter<TemplateStatistics> {
    let statistics = this.templates.get(template);
    if (!statistics) {
      statistics = { template, requests: 0, errors: 0, totalMillis: 0, maxMillis: 0, totalBytes: 0 };
      this.templates.set(template, statistics);
    }
    return statistics;
  }
}

/** Adds each count to `sums`, except that `maxMillis` keeps the greater value. */
function merge<T extends object>(sums: T, counts: T): void {
  const totals = sums as Record<string, number>;
  for (const [name, count] of Object.entries(counts)) {
    if (typeof count !== 'number') continue;
    totals[name] = name === 'maxMillis' ? Math.max(totals[name]!, count) : totals[name]! + count;
  }
}

function newTally(): Counter<Tally> {
  return { requests: 0, errors: 0 };
}

function add(tally: Counter<Tally>, errors: number): void {
  tally.requests++;
  tally.errors += errors;
}

function truncate(text: string): string {
  return text.slice(0, MAX_TEXT_LENGTH);
}
