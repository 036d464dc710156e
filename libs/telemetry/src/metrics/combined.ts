import { AggregatorRegistry } from 'prom-client';
import type { Family } from './family';

export type Snapshot = readonly Family[];

/**
 * The metrics of several processes as one. prom-client's own way forgets a worker that has died, so
 * that counters fall, and fails the whole scrape when one worker is busy. Here a worker counts with
 * its latest snapshot, and its counters outlive it.
 */
export class CombinedMetrics<Worker> {
  private readonly latest = new Map<Worker, Snapshot>();
  private inherited: Snapshot = [];

  update(worker: Worker, snapshot: Snapshot): void {
    this.latest.set(worker, snapshot);
  }

  retire(worker: Worker): void {
    const totals = this.latest.get(worker)?.filter(({ type }) => type !== 'gauge') ?? [];
    this.latest.delete(worker);
    this.inherited = merge([this.inherited, totals]);
  }

  /** In Prometheus's text format. `own` is the snapshot of the process that asks. */
  print(own: Snapshot): Promise<string> {
    const living = [own, ...this.latest.values()];
    this.inherited = withoutPastReleases(this.inherited, living);
    return AggregatorRegistry.aggregate([...living, this.inherited]).metrics();
  }
}

function merge(snapshots: Snapshot[]): Snapshot {
  const merged = AggregatorRegistry.aggregate(snapshots).getMetricsAsArray();
  // What aggregation makes is plain data with a synchronous getter, unlike other metrics.
  return merged.map((metric) => (metric as unknown as { get(): Family }).get());
}

/** A release leaves the metrics when the living workers have forgotten it, which keeps that label bounded. */
function withoutPastReleases(inherited: Snapshot, living: readonly Snapshot[]): Snapshot {
  if (inherited.length === 0) return inherited;
  const known = new Set(living.flat().flatMap(({ values }) => values.map(({ labels }) => labels['release'])));
  return inherited.map((family) => ({
    ...family,
    values: family.values.filter(({ labels: { release } }) => release === undefined || known.has(release)),
  }));
}
