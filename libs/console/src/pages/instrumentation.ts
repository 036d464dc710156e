import type { LogEntry, Services } from '@samovar/publishing';
import type { int } from '@samovar/sdk';
import { listingOf, searchFor, wordsOf } from '../listing';
import { type Point, chartOf } from '../traffic/charts';
import { type Interval, NO_COUNTS, type TrafficHistory, sumOf } from '../traffic/history';
import type {
  Chart,
  InstrumentationFunctions,
  Ranking,
  ShownEvent,
  Statistics,
  TimelineRow,
} from '../views/instrumentation';
import type { Listing } from '../views/lists';
import { count, duration, size } from '../units';

const RANKING_SIZE = 6;
const TIMELINE_ROWS = 30;
const MARKED_CHANGES = 50;
const REQUESTS_IN_A_ROW = 3;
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
    const changes = this.services.history.entries(MARKED_CHANGES);
    // Edges report percentiles for all templates together, and those of 0.1.0 report none.
    const time = template === null && this.services.fleet.durations().length > 0 ? 'percentiles' : 'time';
    return (['requests', time, 'size'] as const).map((kind) => chartOf(kind, series, changes));
  }

  async getTimeline(query: string | null): Promise<TimelineRow[]> {
    const intervals = await this.traffic.intervals();
    const matches = searchFor(query);
    const changes = this.services.history.entries(MARKED_CHANGES);
    const names = [...new Set(intervals.flatMap(({ templates }) => [...templates.keys()]))];
    return names
      .filter((name) => matches(name))
      .map((name) => ({ name, total: sumOf(seriesOf(intervals, name)) }))
      .sort((a, b) => b.total.requests - a.total.requests)
      .slice(0, TIMELINE_ROWS)
      .map((track) => ({ ...track, chart: chartOf('requests', seriesOf(intervals, track.name), changes) }));
  }

  async findLogs(query: string | null, level: string | null, part: int | null): Promise<Listing<ShownEvent>> {
    const least = LEVELS.indexOf(level ?? '');
    const found = (await this.services.fleet.logs())
      .filter((entry) => LEVELS.indexOf(entry.level) >= least)
      .flatMap((entry) => matchingPartOf(entry, query) ?? []);
    return listingOf(found, part, (entry) => ({
      ...entry,
      requests: entry.requests.slice(-REQUESTS_IN_A_ROW).reverse(),
    }));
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

/** Returns the entry if it matches the search, with only the requests that complete the match. */
function matchingPartOf(entry: LogEntry, query: string | null): LogEntry | null {
  const { message, stack, release, sources } = entry;
  const unmatched = wordsOf(query).filter((word) => !searchFor(word)(message, stack, release, ...sources));
  if (unmatched.length === 0) return entry;
  const matches = searchFor(unmatched.join(' '));
  const requests = entry.requests.filter(({ id, path }) => matches(id, path));
  return requests.length > 0 ? { ...entry, requests } : null;
}

function seriesOf(intervals: readonly Interval[], template: string | null): Point[] {
  return intervals.map(({ start, total, durations, templates }) =>
    template === null ? { ...total, start, durations } : { ...(templates.get(template) ?? NO_COUNTS), start },
  );
}
