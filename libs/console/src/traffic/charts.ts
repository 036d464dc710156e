import { type Durations, type HistoryEntry, percentileOf } from '@samovar/publishing';
import type { Chart, Counts, Mark } from '../views/instrumentation';
import { count, duration, plural, size } from '../units';
import { INTERVALS, INTERVAL_SECONDS } from './history';

/** One interval of a series. */
export interface Point extends Counts {
  readonly start: number;
  /** Only the whole fleet's total has these. */
  readonly durations?: Durations;
}

interface Measure {
  readonly title: string;
  /** Returns null where there is nothing to measure. */
  of(point: Point): number | null;
  inner?(point: Point): number;
  text(value: number): string;
  /** What a bar's label says after its value. */
  detail?(point: Point): string;
}

const timeAt = ({ durations = [] }: Point, share: number): number | null => percentileOf(durations, share);

const MEASURES = {
  requests: {
    title: `Requests in ${INTERVAL_SECONDS} s`,
    of: ({ requests }) => requests,
    inner: ({ errors }) => errors,
    text: count,
    detail: ({ errors }) => (errors ? `, ${count(errors)} failed` : ''),
  },
  percentiles: {
    title: 'Time: p95 and median',
    of: (point) => timeAt(point, 0.95),
    inner: (point) => timeAt(point, 0.5)!,
    text: duration,
    detail: (point) => ` p95, ${duration(timeAt(point, 0.5)!)} median, ${duration(timeAt(point, 0.99)!)} p99`,
  },
  time: { title: 'Mean time', of: ({ totalMillis, requests }) => totalMillis / requests, text: duration },
  size: { title: 'Mean size', of: ({ totalBytes, requests }) => totalBytes / requests, text: size },
} satisfies Record<string, Measure>;

/** A chart widens in steps of two minutes, so that a new server's bars are not squeezed into a corner. */
const MIN_INTERVALS = INTERVALS / 5;
/** Bars have a minimum height, so that a single request or failure is visible. */
const MIN_BAR_HEIGHT = 3;

type Change = Pick<HistoryEntry, 'time' | 'action' | 'release' | 'operator'>;

/** @param series oldest first */
export function chartOf(
  kind: keyof typeof MEASURES,
  series: readonly Point[],
  changes: readonly Change[],
): Chart {
  const measure: Measure = MEASURES[kind];
  const width = Math.ceil(series.length / MIN_INTERVALS) * MIN_INTERVALS;
  const used = series.flatMap((point, at) => {
    const value = point.requests > 0 ? measure.of(point) : null;
    return value === null ? [] : { point, value, age: series.length - 1 - at };
  });
  const peak = Math.max(0, ...used.map(({ value }) => value));
  const heightOf = (value: number): number =>
    value > 0 ? Math.max(MIN_BAR_HEIGHT, Math.round((value / peak) * 100)) : 0;

  const bars = used.map(({ point, value, age }) => {
    const when = age === 0 ? 'now' : `${duration(age * INTERVAL_SECONDS * 1000)} ago`;
    return {
      x: width - 1 - age,
      height: heightOf(value),
      innerHeight: heightOf(measure.inner?.(point) ?? 0),
      label: `${measure.text(value)}${measure.detail?.(point) ?? ''} (${when})`,
    };
  });
  return {
    kind,
    title: measure.title,
    peak: bars.length > 0 ? measure.text(peak) : '',
    width,
    span: plural((width * INTERVAL_SECONDS) / 60, 'minute'),
    bars,
    marks: marksOf(changes, series, width),
  };
}

function marksOf(changes: readonly Change[], series: readonly Point[], width: number): Mark[] {
  return changes.flatMap(({ time, action, release, operator }) => {
    const at = series.findLastIndex(({ start }) => start <= time);
    if (at < 0) return [];
    const within = Math.min(1, (time - series[at]!.start) / (INTERVAL_SECONDS * 1000));
    return { x: width - series.length + at + within, label: `${action} ${release} by ${operator}` };
  });
}
