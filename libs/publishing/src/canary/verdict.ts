import type { Tally } from '../api';

export interface CanaryRule {
  /** The chance of ever rolling back a canary that is no worse than the live release. */
  readonly falseAlarmRate: number;
  readonly minRequests: number;
}

/** The canary's odds of an error must be this many times the live release's, as a certain difference may still be tiny. */
const MIN_ODDS_RATIO = 2;

/**
 * Whether the canary's error rate is clearly worse than the live release's.
 *
 * An ordinary significance test, repeated every second, would sooner or later reject any canary.
 * This one compares how well "each side has a rate of its own" predicted the errors with the best
 * that one shared rate can explain them in hindsight. If the canary is no worse, that ratio is
 * bounded by a martingale of mean 1, so by Ville's inequality it ever reaches 1/α with a chance of
 * at most α, however often one looks.
 */
export function isClearlyWorse(canary: Tally, live: Tally, rule: CanaryRule): boolean {
  if (canary.requests < rule.minRequests || !hasMuchWorseOdds(canary, live)) return false;
  const pooled = { requests: canary.requests + live.requests, errors: canary.errors + live.errors };
  const evidence = logPredicted(canary) + logPredicted(live) - logBestFit(pooled);
  return evidence >= -Math.log(rule.falseAlarmRate);
}

function hasMuchWorseOdds(canary: Tally, live: Tally): boolean {
  const against = canary.errors * (live.requests - live.errors);
  return against > 0 && against >= MIN_ODDS_RATIO * live.errors * (canary.requests - canary.errors);
}

/** The probability of these outcomes, averaged over all rates: errors! successes! / (requests + 1)!. */
function logPredicted({ requests, errors }: Tally): number {
  return logFactorial(errors) + logFactorial(requests - errors) - logFactorial(requests + 1);
}

function logBestFit({ requests, errors }: Tally): number {
  const term = (count: number): number => (count === 0 ? 0 : count * Math.log(count / requests));
  return term(errors) + term(requests - errors);
}

/** Uses Stirling's series, which is within 0.003 of the truth from 1 on. */
function logFactorial(n: number): number {
  return n === 0 ? 0 : n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n);
}
