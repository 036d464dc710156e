import type { Metric, Registry } from 'prom-client';

export type Labels = Readonly<Record<string, string | number>>;

export interface Sample {
  /** The full name of a histogram's sample, which ends in `_bucket`, `_sum` or `_count`. */
  readonly metricName?: string;
  readonly labels: Labels;
  readonly value: number;
}

/** A metric and all its series, in the form that prom-client prints and aggregates. */
export interface Family {
  readonly name: string;
  readonly help: string;
  readonly type: 'counter' | 'gauge' | 'histogram';
  readonly values: readonly Sample[];
}

/**
 * Registers a metric whose numbers are kept elsewhere and read at each scrape. prom-client's own
 * counters and histograms check and hash their labels on every use, which a request cannot afford.
 */
export function expose(
  registry: Registry,
  description: Omit<Family, 'values'>,
  read: (name: string) => readonly Sample[],
): void {
  const get = (): Family & { aggregator: 'sum' } => ({
    ...description,
    aggregator: 'sum',
    values: read(description.name),
  });
  registry.registerMetric({ ...description, get } as unknown as Metric);
}
