import { AggregatorRegistry } from 'prom-client';
import type { Family } from './family';

export type Snapshot = readonly Family[];

/**
 * Combines the metrics of several processes. prom-client's cluster registry forgets a worker that has died,
 * so that counters fall, and fails the whole scrape when one worker is busy. This class uses each worker's
 * latest snapshot, and keeps its counters after it has exited.
 */
export class CombinedMetrics<Worker> {
  private readonly latest = new Map<Worker, Snapshot>();
  private retired: Snapshot = [];

  update(worker: Worker, snapshot: Snapshot): void {
    this.latest.set(worker, snapshot);
  }

  retire(worker: Worker): void {
    const totals = this.latest.get(worker)?.filter(({ type }) => type !== 'gauge') ?? [];
    this.latest.delete(worker);
    this.retired = merge([this.retired, totals]);
  }

  /** Prints the totals in Prometheus's text format. `own` is the snapshot of the calling process. */
  print(own: Snapshot): Promise<string> {
    const running = [own, ...this.latest.values()];
    this.retired = withoutPastReleases(this.retired, running);
    return AggregatorRegistry.aggregate([...running, this.retired]).metrics();
  }
}

function merge(snapshots: Snapshot[]): Snapshot {
  const merged = AggregatorRegistry.aggregate(snapshots).getMetricsAsArray();
  // Unlike other metrics, aggregated ones have a synchronous `get`, which prom-client's types leave out.
  return merged.map((metric) => (metric as unknown as { get(): Family }).get());
}

/** A release leaves the metrics when the running workers have forgotten it, which keeps that label bounded. */
function withoutPastReleases(retired: Snapshot, running: readonly Snapshot[]): Snapshot {
  if (retired.length === 0) return retired;
  const known = new Set(
    running.flat().flatMap(({ values }) => values.map(({ labels }) => labels['release'])),
  );
  return retired.map((family) => ({
    ...family,
    values: family.values.filter(({ labels: { release } }) => release === undefined || known.has(release)),
  }));
}
