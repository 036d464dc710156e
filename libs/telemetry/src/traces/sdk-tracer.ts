import {
  type Tracer as ApiTracer,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  context,
  propagation,
  trace,
} from '@opentelemetry/api';
import type { NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { messageOf } from '@samovar/common';
import type { LogFields } from '@samovar/sdk';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { types } from 'node:util';
import type { SpanAttributes, Tracer } from './tracer';

/** A collector that is down must not hold up a process that is stopping. */
const FLUSH_MILLIS = 2000;

export class SdkTracer implements Tracer {
  private readonly tracer: ApiTracer;

  constructor(private readonly provider: NodeTracerProvider) {
    this.tracer = provider.getTracer('samovar');
  }

  span<T>(name: string, attributes: SpanAttributes, work: () => T): T {
    return this.tracer.startActiveSpan(name, { attributes }, (span) => {
      const fail = (thrown: unknown): void =>
        span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(thrown) }).end();
      try {
        const result = work();
        // Any other thenable, such as a query builder, may run once more for each call of `then`.
        if (types.isPromise(result)) result.then(() => span.end(), fail);
        else span.end();
        return result;
      } catch (thrown) {
        fail(thrown);
        throw thrown;
      }
    });
  }

  serve(request: IncomingMessage, response: ServerResponse, handle: () => void): void {
    const { method = 'GET', url = '', headers, httpVersion } = request;
    // The query is left out, since it may hold secrets.
    const attributes = {
      'http.request.method': method,
      'url.path': url.split('?', 1)[0],
      'url.scheme': 'http',
      'network.protocol.version': httpVersion,
      'user_agent.original': headers['user-agent'],
    };
    const parent = propagation.extract(ROOT_CONTEXT, headers);
    this.tracer.startActiveSpan(method, { kind: SpanKind.SERVER, attributes }, parent, (span) => {
      // Events of the socket would otherwise run outside the span.
      context.bind(context.active(), response);
      response.once('close', () => {
        if (response.headersSent) span.setAttribute('http.response.status_code', response.statusCode);
        const endTime = performance.now();
        // Later listeners may still annotate the span.
        setImmediate(() => span.end(endTime));
      });
      handle();
    });
  }

  annotate(attributes: SpanAttributes, { name, failure }: { name?: string; failure?: string } = {}): void {
    const span = trace.getActiveSpan()?.setAttributes(attributes);
    if (name !== undefined) span?.updateName(name);
    if (failure !== undefined) span?.setStatus({ code: SpanStatusCode.ERROR, message: failure });
  }

  logFields(): LogFields {
    const ids = trace.getActiveSpan()?.spanContext();
    return ids ? { traceId: ids.traceId, spanId: ids.spanId } : {};
  }

  async flush(): Promise<void> {
    await new Promise(setImmediate);
    await Promise.race([
      this.provider.forceFlush().catch(() => {}),
      sleep(FLUSH_MILLIS, null, { ref: false }),
    ]);
  }
}
