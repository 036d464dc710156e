import type { Chart, Counts } from '../views/instrumentation';
import { count, duration, plural, size } from '../units';
import { INTERVALS, INTERVAL_SECONDS } from './history';

interface Measure {
  readonly title: string;
  of(counts: Counts): number;
  text(value: number): string;
}

const MEASURES = {
  requests: { title: `Requests in ${INTERVAL_SECONDS} s`, of: ({ requests }) => requests, text: count },
  time: { title: 'Mean time', of: ({ totalMillis, requests }) => totalMillis / requests, text: duration },
  size: { title: 'Mean size', of: ({ totalBytes, requests }) => totalBytes / requests, text: size },
} satisfies Record<string, Measure>;

/** A chart widens in steps of two minutes, so that a new server's bars are not squeezed into a corner. */
const MIN_INTERVALS = INTERVALS / 5;
/** Bars have a minimum height, so that a single request or failure is visible. */
const MIN_BAR_HEIGHT = 3;

/** @param series oldest first */
export function chartOf(name: keyof typeof MEASURES, series: readonly Counts[]): Chart {
  const measure: Measure = MEASURES[name];
  const width = Math.ceil(series.length / MIN_INTERVALS) * MIN_INTERVALS;
  const used = series
    .map((counts, at) => ({ counts, age: series.length - 1 - at }))
    .filter(({ counts }) => counts.requests);
  const peak = Math.max(0, ...used.map(({ counts }) => measure.of(counts)));
  const heightOf = (value: number): number =>
    value > 0 ? Math.max(MIN_BAR_HEIGHT, Math.round((value / peak) * 100)) : 0;

  const bars = used.map(({ counts, age }) => {
    const failed = name === 'requests' ? counts.errors : 0;
    const when = age === 0 ? 'now' : `${duration(age * INTERVAL_SECONDS * 1000)} ago`;
    const label = `${measure.text(measure.of(counts))}${failed ? `, ${count(failed)} failed` : ''} (${when})`;
    return {
      x: width - 1 - age,
      height: heightOf(measure.of(counts)),
      failedHeight: heightOf(failed),
      label,
    };
  });
  const span = plural((width * INTERVAL_SECONDS) / 60, 'minute');
  return { title: measure.title, peak: bars.length > 0 ? measure.text(peak) : '', width, span, bars };
}
