import type { LogEntry, Services } from '@samovar/publishing';
import type { int } from '@samovar/sdk';
import { listingOf, searchFor } from '../listing';
import { chartOf } from '../traffic/charts';
import { type Interval, NO_COUNTS, type TrafficHistory, sumOf } from '../traffic/history';
import type {
  Chart,
  Counts,
  InstrumentationFunctions,
  Ranking,
  Statistics,
  TimelineRow,
} from '../views/instrumentation';
import type { Listing } from '../views/lists';
import { count, duration, size } from '../units';

const RANKING_SIZE = 6;
const TIMELINE_ROWS = 30;
const LEVELS = ['debug', 'info', 'warn', 'error'];

const ORDERS = new Map<string, (statistics: Statistics) => number>([
  ['requests', ({ requests }) => requests],
  ['errors', ({ errors }) => errors],
  ['mean', ({ meanMillis }) => meanMillis],
  ['max', ({ maxMillis }) => maxMillis],
  ['total', ({ totalMillis }) => totalMillis],
  ['size', ({ meanBytes }) => meanBytes],
]);

const RANKINGS = [
  { title: 'Slowest', order: 'mean', text: duration },
  { title: 'Largest', order: 'size', text: size },
  { title: 'Most called', order: 'requests', text: count },
  { title: 'Failing', order: 'errors', text: count },
];

export class Instrumentation implements InstrumentationFunctions {
  constructor(
    private readonly services: Services,
    private readonly traffic: TrafficHistory,
  ) {}

  async getRankings(): Promise<Ranking[]> {
    const all = await this.statistics();
    return RANKINGS.map(({ title, order, text }) => {
      const measure = ORDERS.get(order)!;
      const top = sorted(all, order).slice(0, RANKING_SIZE).filter(measure);
      const ranks = top.map((each) => ({
        name: each.name,
        value: text(measure(each)),
        share: Math.ceil((measure(each) / measure(top[0]!)) * 100),
      }));
      return { title, order, ranks };
    });
  }

  async findStatistics(query: string | null, order: string, part: int | null): Promise<Listing<Statistics>> {
    const matches = searchFor(query);
    const found = (await this.statistics()).filter(({ name }) => matches(name));
    return listingOf(sorted(found, order), part, (each) => each);
  }

  async getStatistics(template: string): Promise<Statistics | undefined> {
    return (await this.statistics()).find((each) => each.name === template);
  }

  async getCharts(template: string | null): Promise<Chart[]> {
    const series = seriesOf(await this.traffic.intervals(), template);
    return [chartOf('requests', series), chartOf('time', series), chartOf('size', series)];
  }

  async getTimeline(query: string | null): Promise<TimelineRow[]> {
    const intervals = await this.traffic.intervals();
    const matches = searchFor(query);
    const names = [...new Set(intervals.flatMap(({ templates }) => [...templates.keys()]))];
    return names
      .filter((name) => matches(name))
      .map((name) => ({ name, total: sumOf(seriesOf(intervals, name)) }))
      .sort((a, b) => b.total.requests - a.total.requests)
      .slice(0, TIMELINE_ROWS)
      .map((track) => ({ ...track, chart: chartOf('requests', seriesOf(intervals, track.name)) }));
  }

  async findLogs(query: string | null, level: string | null, part: int | null): Promise<Listing<LogEntry>> {
    const matches = searchFor(query);
    const least = LEVELS.indexOf(level ?? '');
    const found = (await this.services.fleet.logs()).filter(
      (entry) => LEVELS.indexOf(entry.level) >= least && matches(entry.message, entry.source, entry.stack),
    );
    return listingOf(found, part, (entry) => entry);
  }

  private async statistics(): Promise<Statistics[]> {
    return (await this.services.fleet.statistics())
      .filter(({ requests }) => requests > 0)
      .map(({ template, ...each }) => ({
        ...each,
        name: template,
        meanMillis: each.totalMillis / each.requests,
        meanBytes: each.totalBytes / each.requests,
      }));
  }
}

function sorted(all: readonly Statistics[], order: string): Statistics[] {
  const measure = ORDERS.get(order) ?? (() => 0);
  return all.toSorted((a, b) => measure(b) - measure(a) || (a.name < b.name ? -1 : 1));
}

function seriesOf(intervals: readonly Interval[], template: string | null): Counts[] {
  return intervals.map(({ total, templates }) =>
    template === null ? total : (templates.get(template) ?? NO_COUNTS),
  );
}
