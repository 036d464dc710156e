import type { LogEvent } from './protocol/messages';

const MAX_SOURCES = 100;

export interface LoggedRequest {
  readonly id: string;
  readonly path: string;
  readonly source: string;
}

/** The log events that have the same level, message, stack and release. */
export interface LogGroup extends Pick<LogEvent, 'level' | 'message' | 'stack'> {
  /** When the latest happened. */
  readonly time: number;
  readonly firstTime: number;
  readonly count: number;
  readonly release: string | null;
  /** The names of the nodes that logged them. */
  readonly sources: readonly string[];
  /** The latest of the requests that they were about, oldest first. */
  readonly requests: readonly LoggedRequest[];
}

interface OpenGroup extends LogGroup {
  time: number;
  count: number;
  readonly sources: string[];
  readonly requests: LoggedRequest[];
}

/** Keeps recent log events, with repeats counted, so that one fault on a busy page cannot push out the rest. */
export class GroupedLog {
  /** The group that was added to last comes last. */
  private readonly byKey = new Map<string, OpenGroup>();
  private requests = 0;

  constructor(private readonly limits: { readonly groups: number; readonly requests: number }) {}

  /** Oldest first. */
  groups(): LogGroup[] {
    return [...this.byKey.values()];
  }

  add(event: LogEvent, source: string): void {
    const { time, level, message, stack, release = null, count = 1, requests = [] } = event;
    const key = `${level} ${release} ${message}\n${stack}`;
    const group: OpenGroup = this.byKey.get(key) ?? {
      level,
      message,
      stack,
      release,
      time,
      firstTime: time,
      count: 0,
      sources: [],
      requests: [],
    };
    this.byKey.delete(key);
    this.byKey.set(key, group);

    group.time = Math.max(group.time, time);
    group.count += count;
    if (!group.sources.includes(source) && group.sources.length < MAX_SOURCES) group.sources.push(source);
    for (const { id, path } of requests) group.requests.push({ id, path, source });
    this.requests += requests.length;

    if (this.byKey.size > this.limits.groups) this.dropGroup();
    while (this.requests > this.limits.requests) this.dropRequests();
  }

  /** Debug and info events are dropped before warnings and errors, as long as they fill a fifth of the log. */
  private dropGroup(): void {
    const all = [...this.byKey];
    const routine = all.filter(([, { level }]) => level === 'debug' || level === 'info');
    const [key, { requests }] = (routine.length > all.length / 5 ? routine : all)[0]!;
    this.byKey.delete(key);
    this.requests -= requests.length;
  }

  /** The largest group loses its oldest tenth, so that a rare fault keeps all its requests. */
  private dropRequests(): void {
    const { requests } = [...this.byKey.values()].reduce((a, b) =>
      b.requests.length > a.requests.length ? b : a,
    );
    this.requests -= requests.splice(0, Math.ceil(requests.length / 10)).length;
  }
}
