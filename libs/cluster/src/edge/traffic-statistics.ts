import { GroupedLog, type LogGroup } from '../grouped-log';
import { addDurations, countDuration } from '../protocol/durations';
import {
  type LogEvent,
  MAX_TEXT_LENGTH,
  type Message,
  type Tally,
  type TemplateStatistics,
} from '../protocol/messages';
import { sumSides } from '../protocol/tallies';

/**
 * These limit the size of a heartbeat. Further templates wait for the next one, and surplus log events are
 * dropped.
 */
const TEMPLATES_PER_HEARTBEAT = 100;
const LOG_PER_HEARTBEAT = { groups: 20, requests: 1000 };
const MAX_REQUEST_TEXT = 200;

type Counter<T> = { -readonly [Name in keyof T]: T[Name] };

type SideCounter = Counter<Tally> & { notFound: number; readonly durations: number[] };

/** The part of the host's `RequestReport` that the statistics need. */
export interface ServedRequest {
  /** The release's id. */
  readonly release: string;
  readonly template: string | null;
  readonly status: number;
  readonly bytes: number;
  readonly millis: number;
}

type Counts = Pick<
  Message<'heartbeat'>,
  'total' | 'onLive' | 'onCanary' | 'templates' | 'durations' | 'logs'
>;

/** What a worker has counted since its last report, and the releases that were in force. */
export interface TrafficReport extends Counts {
  readonly live: string | null;
  readonly canary: string | null;
}

/** Collects an edge's request counts and log events for its next heartbeat. */
export class TrafficStatistics {
  private total = newTally();
  private onLive = newSide();
  private onCanary = newSide();
  private live: string | null = null;
  private canary: string | null = null;
  private readonly templates = new Map<string, Counter<TemplateStatistics>>();
  /** The times of the requests in `templates`. */
  private durations: number[] = [];
  private log = new GroupedLog(LOG_PER_HEARTBEAT);

  countRequest({ release, template, status, bytes, millis }: ServedRequest): void {
    const errors = status >= 500 ? 1 : 0;
    add(this.total, errors);
    const side = release === this.live ? this.onLive : release === this.canary ? this.onCanary : null;
    if (side) add(side, errors);
    if (side && this.canary !== null) {
      if (status === 404) side.notFound++;
      countDuration(side.durations, millis);
    }
    if (template === null) return;
    countDuration(this.durations, millis);

    const statistics = this.statisticsOf(template);
    add(statistics, errors);
    statistics.totalMillis += millis;
    statistics.totalBytes += bytes;
    if (millis > statistics.maxMillis) statistics.maxMillis = millis;
  }

  addLogEvent(event: LogEvent): void {
    const { message, stack } = event;
    this.log.add({ ...event, message: truncate(message), stack: stack && truncate(stack) }, '');
  }

  /** Resets the live and canary counts together, so that the two are compared over the same period. */
  resetCanaryCounts(live: string | null, canary: string | null): void {
    [this.live, this.canary] = [live, canary];
    [this.onLive, this.onCanary] = [newSide(), newSide()];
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
      this.onLive = mergeSides(this.onLive, report.onLive);
      this.onCanary = mergeSides(this.onCanary, report.onCanary);
    }
    this.durations = addDurations(this.durations, report.durations ?? []);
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
    const { total, onLive, onCanary, durations, log } = this;
    [this.durations, this.log] = [[], new GroupedLog(LOG_PER_HEARTBEAT)];
    return { total, onLive, onCanary, templates, durations, logs: log.groups().map(eventOf) };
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

function mergeSides(...sides: Counts['onLive'][]): SideCounter {
  const { requests, errors, notFound, durations } = sumSides(sides);
  return { requests, errors, notFound, durations: [...durations] };
}

function newTally(): Counter<Tally> {
  return { requests: 0, errors: 0 };
}

function newSide(): SideCounter {
  return { ...newTally(), notFound: 0, durations: [] };
}

function add(tally: Counter<Tally>, errors: number): void {
  tally.requests++;
  tally.errors += errors;
}

function eventOf({ time, level, message, stack, release, count, requests }: LogGroup): LogEvent {
  return {
    time,
    level,
    message,
    stack,
    release: release === null ? undefined : truncate(release),
    count,
    requests: requests.map(({ id, path }) => ({
      id: truncate(id, MAX_REQUEST_TEXT),
      path: truncate(path, MAX_REQUEST_TEXT),
    })),
  };
}

function truncate(text: string, length = MAX_TEXT_LENGTH): string {
  return text.slice(0, length);
}
