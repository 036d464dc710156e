import type { Labels, Sample } from './family';

const BOUNDS_MILLIS = [0.25, 1, 2.5, 10, 25, 100, 250, 1000, 2500, 10_000];

/** Returns the index of the first bucket that holds a duration. The index after the last bound is the +Inf bucket. */
export function bucketOf(millis: number): number {
  let bucket = 0;
  while (bucket < BOUNDS_MILLIS.length && millis > BOUNDS_MILLIS[bucket]!) bucket++;
  return bucket;
}

/** One series of a histogram of request times. */
export class Durations {
  private readonly counts = new Float64Array(BOUNDS_MILLIS.length + 1);
  private totalMillis = 0;

  add(bucket: number, millis: number): void {
    this.counts[bucket]!++;
    this.totalMillis += millis;
  }

  /** Returns the samples in seconds, with cumulative buckets as Prometheus expects. */
  samples(name: string, labels: Labels): Sample[] {
    let count = 0;
    const buckets = Array.from(this.counts, (inBucket, index) => {
      const bound = BOUNDS_MILLIS[index];
      const le = bound === undefined ? '+Inf' : bound / 1000;
      return { metricName: `${name}_bucket`, labels: { ...labels, le }, value: (count += inBucket) };
    });
    return [
      ...buckets,
      { metricName: `${name}_sum`, labels, value: this.totalMillis / 1000 },
      { metricName: `${name}_count`, labels, value: count },
    ];
  }
}
