import type { Settings } from '@samovar/config';
import type { Log, LogFields } from '@samovar/sdk';
import { type Logger, pino, stdTimeFunctions } from 'pino';
import { currentTracer } from '../traces/tracer';
import { describeError } from './errors';
import { type Destination, asText } from './text';

type Level = keyof Log;

/** What the console shows of a log line. */
export interface LogEvent {
  readonly time: number;
  readonly level: Level;
  readonly message: string;
  readonly stack: string | null;
  readonly release?: string;
  /** The request that the line is about, if any. It is a list because repeats of a line are merged. */
  readonly requests?: readonly { readonly id: string; readonly path: string }[];
}

interface LogsOptions {
  /** These fields are added to every line. */
  readonly fields?: LogFields;
  /** Where lines are written. The default is standard output. */
  readonly destination?: Destination;
}

/** The names that every line has. A caller's field of the same name would make a key appear twice. */
const RESERVED = ['level', 'time', 'msg'];

/** A process's log, as the `log.*` keys describe it. */
export class Logs {
  readonly log: Log;
  private readonly writer: Logger;
  private readonly listeners = new Set<(event: LogEvent) => void>();

  constructor(
    private readonly settings: Settings,
    { fields = {}, destination = process.stdout }: LogsOptions = {},
  ) {
    const format = settings['log.format'];
    const isText = format === 'text' || (format === 'auto' && destination.isTTY === true);
    this.writer = pino(
      {
        level: 'debug',
        base: fields,
        timestamp: stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
        serializers: { err: (described: unknown) => described },
      },
      isText ? asText(destination) : destination,
    );
    this.log = this.logWith({}, new Map());
  }

  /** The log of an application or plugin. `levels` are its own `log.*` keys, which win over the site's. */
  readonly componentLog = (component: string, levels: ReadonlyMap<string, boolean>): Log =>
    this.logWith({ component }, levels);

  /** Calls `listener` for every line that is written. Returns a function that unsubscribes it. */
  subscribe(listener: (event: LogEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private logWith(own: LogFields, levels: ReadonlyMap<string, boolean>): Log {
    const isOn = (name: Level | 'enabled'): boolean => levels.get(name) ?? this.settings[`log.${name}`];
    const at = (level: Level): Log[Level] =>
      isOn('enabled') && isOn(level)
        ? (message, fields) => this.write(level, String(message), { ...own, ...fields })
        : () => undefined;
    return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
  }

  private write(level: Level, message: string, { err, ...fields }: Record<string, unknown>): void {
    for (const name of RESERVED.filter((reserved) => reserved in fields)) {
      fields[`_${name}`] = fields[name];
      delete fields[name];
    }
    const error = err === undefined ? undefined : describeError(err, this.settings['log.fullStackTrace']);
    this.writer[level]({ ...currentTracer()?.logFields(), ...fields, err: error }, message);
    const { requestId: id, path, release } = fields;
    const event = {
      time: Date.now(),
      level,
      message,
      stack: error?.stack ?? null,
      release: typeof release === 'string' ? release : undefined,
      requests: typeof id === 'string' ? [{ id, path: typeof path === 'string' ? path : '' }] : undefined,
    };
    for (const listener of this.listeners) listener(event);
  }
}
