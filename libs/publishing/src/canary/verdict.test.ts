import { isClearlyWorse } from './verdict';

const RULE = { minRequests: 20, falseAlarmRate: 0.01 };

function seededRandom(seed: number) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** Of 300 canaries at 10%, each judged after every one of 2,000 requests, the share that is condemned. */
function condemned(canaryRate: number, liveRate: number) {
  const random = seededRandom(6);
  const isCondemned = () => {
    const canary = { requests: 0, errors: 0 };
    const live = { requests: 0, errors: 0 };
    for (let request = 0; request < 2000; request++) {
      const side = random() < 0.1 ? canary : live;
      side.requests++;
      if (random() < (side === canary ? canaryRate : liveRate)) side.errors++;
      if (isClearlyWorse(canary, live, RULE)) return true;
    }
    return false;
  };
  return Array.from({ length: 300 }, isCondemned).filter(Boolean).length / 300;
}

test.each([0.005, 0.05, 0.5])(
  'equal error rates of %d are rarely condemned, however often one looks',
  (rate) => {
    expect(condemned(rate, rate)).toBeLessThanOrEqual(RULE.falseAlarmRate);
  },
);

test('a canary that fails much more often is condemned', () => {
  expect(condemned(0.2, 0.01)).toBe(1);
});

test.each([
  ['every request fails', [20, 20], [180, 0], true],
  ['it has served too few', [19, 19], [180, 0], false],
  ['one error', [20, 1], [180, 0], false],
  ['both fail', [100, 100], [900, 900], false],
  ['it is better', [1000, 0], [1000, 500], false],
  ['it is certainly but slightly worse', [1e6, 11_000], [9e6, 90_000], false],
  ['there is nothing to compare it with', [100, 100], [0, 0], false],
])('%s', (_case, canary, live, expected) => {
  const tally = ([requests, errors]: number[]) => ({ requests: requests!, errors: errors! });
  expect(isClearlyWorse(tally(canary), tally(live), RULE)).toBe(expected);
});
