import type { LogEvent, Message, Tally, TemplateStatistics } from '../protocol/messages';
import { LONGEST_TEXT } from '../protocol/shapes';

/** What one heartbeat carries at most. Other templates wait for the next; older log events are dropped. */
const TEMPLATES_PER_BEAT = 100;
const EVENTS_PER_BEAT = 20;

type Counter<T> = { -readonly [Name in keyof T]: T[Name] };

/** The host's `RequestReport` is one. */
export interface ServedRequest {
  /** The release's id. */
  readonly release: string;
  readonly template: string | null;
  readonly status: number;
  readonly bytes: number;
  readonly millis: number;
}

/** What an edge has been doing, gathered for its next heartbeat. */
export class Traffic {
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
    this.events.push({ time, level, message: cut(message), stack: stack && cut(stack) });
    if (this.events.length <= EVENTS_PER_BEAT) return;
    // Routine lines make room before warnings and errors do.
    const routine = this.events.findIndex((event) => event.level === 'debug' || event.level === 'info');
    this.events.splice(Math.max(routine, 0), 1);
  }

  /** Starts both sides from nothing, so that a canary is compared over the same time. */
  restartSides(live: string, canary: string | null): void {
    [this.live, this.canary] = [live, canary];
    [this.onLive, this.onCanary] = [newTally(), newTally()];
  }

  drain(): Pick<Message<'heartbeat'>, 'total' | 'onLive' | 'onCanary' | 'templates' | 'logs'> {
    const templates: TemplateStatistics[] = [];
    for (const [name, statistics] of this.templates) {
      if (templates.length === TEMPLATES_PER_BEAT) break;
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

function cut(text: string): string {
  return text.slice(0, LONGEST_TEXT);
}
