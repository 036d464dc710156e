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

/** Collects an edge's request counts and log events for its next heartbeat. */
export class TrafficStatistics {
  private readonly total = newTally();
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

    let statistics = this.templates.get(template);
    if (!statistics) {
      statistics = { template, requests: 0, errors: 0, totalMillis: 0, maxMillis: 0, totalBytes: 0 };
      this.templates.set(template, statistics);
    }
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
  resetCanaryCounts(live: string, canary: string | null): void {
    [this.live, this.canary] = [live, canary];
    [this.onLive, this.onCanary] = [newTally(), newTally()];
  }

  drain(): Pick<Message<'heartbeat'>, 'total' | 'onLive' | 'onCanary' | 'templates' | 'logs'> {
    const templates: TemplateStatistics[] = [];
    for (const [name, statistics] of this.templates) {
      if (templates.length === TEMPLATES_PER_HEARTBEAT) break;
      templates.push(statistics);
      this.templates.delete(name);
    }
    const { total, onLive, onCanary, events: logs } = this;
    this.events = [];
    return { total, onLive, onCanary, templates, logs };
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
