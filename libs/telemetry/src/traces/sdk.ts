// Only `startTracing` imports this file, so that a process without traces loads none of the SDK.

import { ROOT_CONTEXT, context } from '@opentelemetry/api';
import { getStringFromEnv, getStringListFromEnv, setGlobalErrorHandler } from '@opentelemetry/core';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import {
  defaultResource,
  detectResources,
  envDetector,
  hostDetector,
  resourceFromAttributes,
} from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider, type SpanExporter } from '@opentelemetry/sdk-trace-node';
import { codeOf, messageOf } from '@samovar/common';
import { maskUrl } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import { SdkTracer } from './sdk-tracer';
import type { Tracer } from './tracer';

const EXPORTERS = new Map<string, new () => SpanExporter>([
  ['http/protobuf', ProtobufExporter],
  ['http/json', JsonExporter],
]);
const WARNING_INTERVAL_MILLIS = 60_000;

/** The SDK reads the endpoint, headers, sampler, limits and batching from their standard variables. */
export function startSdk(service: string, log: Log): Tracer | null {
  const protocol =
    getStringFromEnv('OTEL_EXPORTER_OTLP_TRACES_PROTOCOL') ?? getStringFromEnv('OTEL_EXPORTER_OTLP_PROTOCOL');
  const Exporter = EXPORTERS.get(protocol?.trim() ?? 'http/protobuf');
  if (!Exporter) {
    log.warn(
      `traces are off, because Samovar cannot export them by ${protocol}. Set OTEL_EXPORTER_OTLP_PROTOCOL to http/protobuf, and name the collector's HTTP port, usually 4318.`,
    );
    return null;
  }
  const provider = new NodeTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ 'service.name': service, 'process.pid': process.pid }))
      .merge(detectResources({ detectors: [hostDetector, envDetector] })),
    spanProcessors: [new BatchSpanProcessor(new Exporter())],
  });
  // Registering lets applications add spans of their own through `@opentelemetry/api`.
  provider.register(getStringListFromEnv('OTEL_PROPAGATORS')?.includes('none') ? { propagator: null } : {});
  logExportFailures(log);
  return new SdkTracer(provider);
}

function logExportFailures(log: Log): void {
  let quietUntil = 0;
  setGlobalErrorHandler((error) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + WARNING_INTERVAL_MILLIS;
    const problem = maskUrl(messageOf(error)) || codeOf(error);
    // The line is not about the request that happened to begin the batch.
    context.with(ROOT_CONTEXT, () => log.warn(`cannot export traces: ${problem}`));
  });
}
