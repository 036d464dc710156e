import { chartOf } from './charts';
import { INTERVALS, INTERVAL_SECONDS, TrafficHistory } from './history';

let totals: { requests: number; errors: number };
let durations: number[];
let history: TrafficHistory;

beforeEach(() => {
  jest.useFakeTimers();
  totals = { requests: 0, errors: 0 };
  durations = [];
  history = new TrafficHistory({
    durations: () => durations,
    statistics: async () => [{ template: 'index', ...totals, totalMillis: 0, maxMillis: 0, totalBytes: 0 }],
  });
});

afterEach(() => {
  history.stop();
  jest.useRealTimers();
});

const pass = (intervals: number) => jest.advanceTimersByTimeAsync(intervals * INTERVAL_SECONDS * 1000);
const series = async () => (await history.intervals()).map(({ total, ...rest }) => ({ ...total, ...rest }));

test('a chart has the growth of each interval, with the present one at its right edge', async () => {
  totals = { requests: 40, errors: 0 };
  await pass(2);
  totals = { requests: 60, errors: 10 };
  const chart = chartOf('requests', await series(), []);
  expect(chart).toMatchObject({ peak: '40', width: 24, span: '2 minutes' });
  expect(chart.bars).toEqual([
    { x: 21, height: 100, innerHeight: 0, label: '40 (10 s ago)' },
    { x: 23, height: 50, innerHeight: 25, label: '20, 10 failed (now)' },
  ]);
});

test("percentiles are of each interval's own requests, and a publish is marked where it happened", async () => {
  const change = (time: number) => ({ time, action: 'publish' as const, release: 'abc', operator: 'pat' });
  const changes = [change(Date.now() - 1), change(Date.now() + 2500)];
  // The bucket at 4 ends at 1 ms, and the one at 24 at 1,024 ms.
  [totals, durations] = [{ requests: 1000, errors: 0 }, [0, 0, 0, 0, 1000]];
  await pass(1);
  [totals, durations] = [{ requests: 1010, errors: 0 }, [...durations, ...Array(19).fill(0), 10]];

  const { bars, marks } = chartOf('percentiles', await series(), changes);
  expect(bars.map(({ label }) => label)).toEqual([
    '0.98 ms p95, 0.84 ms median, 1 ms p99 (5 s ago)',
    '1 s p95, 861 ms median, 1 s p99 (now)',
  ]);
  expect(marks).toEqual([{ x: 22.5, label: 'publish abc by pat' }]);
});

test('old intervals are forgotten', async () => {
  totals = { requests: 40, errors: 0 };
  await pass(INTERVALS);
  const intervals = await history.intervals();
  expect(intervals.map(({ total }) => total.requests)).toEqual(Array(INTERVALS).fill(0));
});
