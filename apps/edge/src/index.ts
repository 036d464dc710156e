// Nest and Fastify load only when `startEdge` needs them, so `serve` can share the rest.
export { HttpServer } from './http/http-server';
export { logStrayErrors } from './processes/stray-errors';
export { type RunningEdge, startEdge } from './start';
export { Edge, type EdgeOptions } from './serving/edge';
export { EdgeMetrics } from './serving/metrics';
