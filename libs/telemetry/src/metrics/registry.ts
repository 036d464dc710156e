import { Registry, collectDefaultMetrics } from 'prom-client';
import type { Snapshot } from './combined';

/** Every metric's name begins with this prefix. */
export const PREFIX = 'samovar_';

/** These gauges are dropped: prom-client names them like counters, and each only sums another of its gauges. */
const MISNAMED = [
  'nodejs_active_handles_total',
  'nodejs_active_requests_total',
  'nodejs_active_resources_total',
];

/** A registry that holds the process's own metrics. A process needs only one. */
export function createRegistry(): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry, prefix: PREFIX });
  for (const name of MISNAMED) registry.removeSingleMetric(PREFIX + name);
  for (const metric of registry.getMetricsAsArray()) {
    // Across workers, prom-client would hide a stuck worker's lag in an average, and leave out the start time.
    if (metric.name.includes('_eventloop_lag_')) metric.aggregator = 'max';
    if (metric.name.endsWith('_start_time_seconds')) metric.aggregator = 'min';
  }
  return registry;
}

/** Every metric of a registry, as plain data for another process. */
export async function snapshotOf(registry: Registry): Promise<Snapshot> {
  // prom-client declares a metric's type as a numeric enum, and gives a string.
  return (await registry.getMetricsAsJSON()) as unknown as Snapshot;
}
