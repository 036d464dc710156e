// Response times travel as a histogram: a list of counts, each for durations up to √2 times those of the one
// before. Histograms of different edges and periods can be added, as percentiles cannot.

/** Counts by bucket. The list ends at the last bucket that has been used. */
export type Durations = readonly number[];

/** The last bucket takes everything over 33 seconds. */
export const BUCKETS = 36;
/** The bucket that ends at 1 ms. The first ends at 0.25 ms. */
const ONE_MILLISECOND = 4;

export function bucketOf(millis: number): number {
  const bucket = Math.ceil(2 * Math.log2(millis)) + ONE_MILLISECOND;
  return bucket > 0 ? Math.min(bucket, BUCKETS - 1) : 0;
}

/** The time, in milliseconds, above which a bucket starts. A fraction gives a time inside the bucket. */
export function startOf(bucket: number): number {
  return 2 ** ((bucket - 1 - ONE_MILLISECOND) / 2);
}

export function countDuration(durations: number[], millis: number): void {
  const bucket = bucketOf(millis);
  while (durations.length <= bucket) durations.push(0);
  durations[bucket]!++;
}

/** Adds `b` to `a`, or with a sign of -1 subtracts it. */
export function addDurations(a: Durations, b: Durations, sign: 1 | -1 = 1): number[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, at) => (a[at] ?? 0) + sign * (b[at] ?? 0));
}

/** Counts the responses in this bucket and the slower ones; by default, all. */
export function countFrom(durations: Durations, bucket = 0): number {
  return durations.slice(bucket).reduce((sum, count) => sum + count, 0);
}

/** Estimates the time within which this share of the responses ended, or returns null if there are none. */
export function percentileOf(durations: Durations, share: number): number | null {
  let remaining = share * countFrom(durations);
  for (const [bucket, count] of durations.entries()) {
    if (count > 0 && remaining <= count) return startOf(bucket + remaining / count);
    remaining -= count;
  }
  return null;
}
