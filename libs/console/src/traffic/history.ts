import type { Fleet, TemplateStatistics } from '@samovar/publishing';
import type { Counts } from '../views/instruments';

export const INTERVAL_SECONDS = 5;
export const INTERVALS = 120;
/** Bounds the memory that a site with thousands of busy templates takes. */
const TEMPLATES_IN_AN_INTERVAL = 500;

export const NO_COUNTS: Counts = { requests: 0, errors: 0, totalMillis: 0, totalBytes: 0 };

export interface Interval {
  readonly total: Counts;
  /** The busiest. */
  readonly templates: ReadonlyMap<string, Counts>;
}

/** The fleet's statistics only ever grow. This remembers by how much in each of the latest intervals. */
export class TrafficHistory {
  private ended: Interval[] = [];
  private mark = new Map<string, Counts>();
  private readonly timer = setInterval(() => this.endInterval(), INTERVAL_SECONDS * 1000).unref();

  constructor(private readonly fleet: Pick<Fleet, 'statistics'>) {}

  /** Oldest first. The last is the one under way. */
  async intervals(): Promise<Interval[]> {
    const current = this.sinceMark(await this.fleet.statistics());
    return [...this.ended, current];
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private endInterval(): void {
    this.fleet.statistics().then(
      (statistics) => {
        this.ended = [...this.ended, this.sinceMark(statistics)].slice(1 - INTERVALS);
        this.mark = new Map(statistics.map((counts) => [counts.template, counts]));
      },
      // Whoever asks for `intervals` meets the same failure, and can report it.
      () => {},
    );
  }

  private sinceMark(statistics: readonly TemplateStatistics[]): Interval {
    const growth = statistics
      .map((now) => [now.template, combine(now, this.mark.get(now.template) ?? NO_COUNTS, -1)] as const)
      .filter(([, { requests }]) => requests > 0)
      .sort(([, a], [, b]) => b.requests - a.requests);
    return {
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
