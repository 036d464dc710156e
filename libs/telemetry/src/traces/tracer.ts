import type { Log, LogFields } from '@samovar/sdk';
import type { IncomingMessage, ServerResponse } from 'node:http';

export type SpanAttributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** Records spans. Each is a child of the one that is active, which follows the work across promises and timers. */
export interface Tracer {
  /** Runs `work` in a span, which ends when it returns or its promise settles. */
  span<T>(name: string, attributes: SpanAttributes, work: () => T): T;
  /** Runs `handle` in a span that continues the request's `traceparent`, and ends with the response. */
  serve(request: IncomingMessage, response: ServerResponse, handle: () => void): void;
  /** Adds to the active span. */
  annotate(attributes: SpanAttributes, changes?: { readonly name?: string; readonly failure?: string }): void;
  /** The ids of the active span and its trace. */
  logFields(): LogFields;
  /** Exports the spans that are waiting, if the collector takes them soon. It never rejects. */
  flush(): Promise<void>;
}

let starting: Promise<Tracer | null> | undefined;
let tracer: Tracer | null = null;

/**
 * Loads the OpenTelemetry SDK if the environment names a collector. The SDK serves a whole process, so every later
 * call gives the first one's tracer.
 * @param service the name to go by, unless `OTEL_SERVICE_NAME` gives one
 */
export function startTracing(service: string, log: Log): Promise<Tracer | null> {
  const { OTEL_EXPORTER_OTLP_ENDPOINT: endpoint, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: ownEndpoint } =
    process.env;
  const isOff =
    !(endpoint?.trim() || ownEndpoint?.trim()) ||
    process.env.OTEL_SDK_DISABLED?.trim().toLowerCase() === 'true' ||
    process.env.OTEL_TRACES_EXPORTER?.trim().toLowerCase() === 'none';
  if (isOff) return Promise.resolve(null);
  return (starting ??= import('./sdk.js').then(({ startSdk }) => (tracer = startSdk(service, log))));
}

/** Null unless tracing has been started. */
export function currentTracer(): Tracer | null {
  return tracer;
}

/** Runs `work`, in a span if tracing is on. */
export function traced<T>(name: string, work: () => T, attributes: SpanAttributes = {}): T {
  return tracer ? tracer.span(name, attributes, work) : work();
}
