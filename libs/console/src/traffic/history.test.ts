import { chartOf } from './charts';
import { INTERVALS, INTERVAL_SECONDS, TrafficHistory } from './history';

let totals: { requests: number; errors: number };
let history: TrafficHistory;

beforeEach(() => {
  jest.useFakeTimers();
  totals = { requests: 0, errors: 0 };
  history = new TrafficHistory({
    statistics: async () => [{ template: 'index', ...totals, totalMillis: 0, maxMillis: 0, totalBytes: 0 }],
  });
});

afterEach(() => {
  history.stop();
  jest.useRealTimers();
});

const pass = (intervals: number) => jest.advanceTimersByTimeAsync(intervals * INTERVAL_SECONDS * 1000);

test('a chart has the growth of each interval, with the present one at its right edge', async () => {
  totals = { requests: 40, errors: 0 };
  await pass(2);
  totals = { requests: 60, errors: 10 };
  const chart = chartOf(
    'requests',
    (await history.intervals()).map(({ total }) => total),
  );
  expect(chart).toMatchObject({ peak: '40', width: 24, span: '2 minutes' });
  expect(chart.bars).toEqual([
    { x: 21, height: 100, failedHeight: 0, label: '40 (10 s ago)' },
    { x: 23, height: 50, failedHeight: 25, label: '20, 10 failed (now)' },
  ]);
});

test('old intervals are forgotten', async () => {
  totals = { requests: 40, errors: 0 };
  await pass(INTERVALS);
  const intervals = await history.intervals();
  expect(intervals.map(({ total }) => total.requests)).toEqual(Array(INTERVALS).fill(0));
});
