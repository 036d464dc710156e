import { BUCKETS, type SideTally, bucketOf, countFrom, startOf } from '@samovar/cluster';
import { type CanaryRule, isClearlyWorse } from './verdict';

/** One way in which a canary can be worse. It says how, or returns null. */
export type Signal = (canary: SideTally, live: SideTally, rule: CanaryRule) => string | null;

/** A response that is quicker than this is never held against a canary, whose code and caches start cold. */
const FIRST_SLOW_BUCKET = bucketOf(250) + 1;
/** Two buckets are a factor of two in time. */
const MARGIN_BUCKETS = 2;

export const errors: Signal = (canary, live, rule) =>
  isClearlyWorse(canary, live, rule)
    ? `failed ${canary.errors} of ${canary.requests} requests, and the live release ${live.errors} of ${live.requests}`
    : null;

export const notFound: Signal = (canary, live, rule) =>
  isClearlyWorse(
    { requests: canary.measured, errors: canary.notFound },
    { requests: live.measured, errors: live.notFound },
    rule,
  )
    ? `answered 404 to ${canary.notFound} of ${canary.measured} requests, and the live release to ${live.notFound} of ${live.measured}`
    : null;

/**
 * For each limit, this compares the canary's responses that took longer with the live release's that took half
 * as long. Without that margin, a canary at 257 ms would be far worse than a live release at 255 ms.
 */
export const latency: Signal = (canary, live, rule) => {
  const eachLimit = { ...rule, falseAlarmRate: rule.falseAlarmRate / (BUCKETS - FIRST_SLOW_BUCKET) };
  for (let bucket = FIRST_SLOW_BUCKET; bucket < BUCKETS; bucket++) {
    const onCanary = { requests: canary.measured, errors: countFrom(canary.durations, bucket) };
    const onLive = { requests: live.measured, errors: countFrom(live.durations, bucket - MARGIN_BUCKETS) };
    if (!isClearlyWorse(onCanary, onLive, eachLimit)) continue;
    return `took over ${Math.round(startOf(bucket))} ms for ${onCanary.errors} of ${canary.measured} requests, and the live release for ${countFrom(live.durations, bucket)} of ${live.measured}`;
  }
  return null;
};

/** Says how a canary is clearly worse, or returns null. The signals share the rule's chance of a false alarm. */
export function judge(
  signals: readonly Signal[],
  canary: SideTally,
  live: SideTally,
  rule: CanaryRule,
): string | null {
  const eachSignal = { ...rule, falseAlarmRate: rule.falseAlarmRate / signals.length };
  return signals.map((signal) => signal(canary, live, eachSignal)).find(Boolean) ?? null;
}
