import { type Durations, type Fleet, type TemplateStatistics, addDurations } from '@samovar/publishing';
import type { Counts } from '../views/instrumentation';

export const INTERVAL_SECONDS = 5;
export const INTERVALS = 120;
/** Bounds the memory that a site with thousands of busy templates takes. */
const TEMPLATES_IN_AN_INTERVAL = 500;

export const NO_COUNTS: Counts = { requests: 0, errors: 0, totalMillis: 0, totalBytes: 0 };

export interface Interval {
  readonly start: number;
  readonly total: Counts;
  readonly durations: Durations;
  /** The counts of the busiest templates. */
  readonly templates: ReadonlyMap<string, Counts>;
}

/** Samples the fleet's cumulative statistics, and keeps their growth in each recent interval. */
export class TrafficHistory {
  private ended: Interval[] = [];
  private baseline = new Map<string, Counts>();
  private baselineDurations: Durations = [];
  private start = Date.now();
  private readonly timer = setInterval(() => this.endInterval(), INTERVAL_SECONDS * 1000).unref();

  constructor(private readonly fleet: Pick<Fleet, 'statistics' | 'durations'>) {}

  /** Lists the intervals, oldest first. The last one is still in progress. */
  async intervals(): Promise<Interval[]> {
    const current = this.sinceBaseline(await this.fleet.statistics());
    return [...this.ended, current];
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private endInterval(): void {
    this.fleet.statistics().then(
      (statistics) => {
        this.ended = [...this.ended, this.sinceBaseline(statistics)].slice(1 - INTERVALS);
        this.baseline = new Map(statistics.map((counts) => [counts.template, counts]));
        this.baselineDurations = this.fleet.durations();
        this.start = Date.now();
      },
      // The failure is ignored here, because a page that calls `intervals` reports it.
      () => {},
    );
  }

  private sinceBaseline(statistics: readonly TemplateStatistics[]): Interval {
    const growth = statistics
      .map((now) => [now.template, combine(now, this.baseline.get(now.template) ?? NO_COUNTS, -1)] as const)
      .filter(([, { requests }]) => requests > 0)
      .sort(([, a], [, b]) => b.requests - a.requests);
    return {
      start: this.start,
      durations: addDurations(this.fleet.durations(), this.baselineDurations, -1),
      total: sumOf(growth.map(([, counts]) => counts)),
      templates: new Map(growth.slice(0, TEMPLATES_IN_AN_INTERVAL)),
    };
  }
}

export function sumOf(all: readonly Counts[]): Counts {
  return all.reduce((sum, counts) => combine(sum, counts, 1), NO_COUNTS);
}

function combine(a: Counts, b: Counts, sign: 1 | -1): Counts {
  return {
    requests: a.requests + sign * b.requests,
    errors: a.errors + sign * b.errors,
    totalMillis: a.totalMillis + sign * b.totalMillis,
    totalBytes: a.totalBytes + sign * b.totalBytes,
  };
}
