export { type LogEvent, Logs } from './log/logs';
export { logStrayErrors } from './log/stray-errors';
export { CombinedMetrics, type Snapshot } from './metrics/combined';
export { PREFIX, createRegistry, snapshotOf } from './metrics/registry';
export { type CountedRequest, RequestMetrics } from './metrics/requests';
export { OpsServer, type Probes } from './ops-server';
export { type Tracer, currentTracer, startTracing, traced } from './traces/tracer';
