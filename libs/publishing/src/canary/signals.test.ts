import { bucketOf, sumSides } from '@samovar/cluster';
import { errors, judge, latency, notFound } from './signals';

const ALL = [errors, notFound, latency];
const RULE = { minRequests: 20, falseAlarmRate: 0.01 };

/** What one edge reports of `requests` responses that each took `millis`. */
function report(requests: number, millis: number, notFound = 0) {
  const durations = [...Array(bucketOf(millis)).fill(0), requests];
  return { requests, errors: 0, notFound, durations };
}

const fromOldEdge = { requests: 10_000, errors: 0 };

test.each([
  ['404s for the home page', [report(40, 5, 20)], [report(360, 5, 4)], 'answered 404 to 20 of 40'],
  ['3 s a page', [report(20, 3000)], [report(180, 20)], 'took over 256 ms for 20 of 20'],
  ['3 s a page, where live takes 1 s', [report(20, 3000)], [report(180, 1000)], 'took over 2048 ms'],
  [
    'one slow page among quick ones',
    [report(900, 5), report(100, 3000)],
    [report(9000, 5)],
    'for 100 of 1000',
  ],
  ['404s that old edges do not dilute', [report(40, 5, 20), fromOldEdge], [report(360, 5)], '20 of 40'],
])('a canary is condemned for %s', (_case, canary, live, reason) => {
  expect(judge(ALL, sumSides(canary), sumSides(live), RULE)).toContain(reason);
});

test.each([
  ['it is slightly slower, across a limit', [report(1e5, 257)], [report(1e6, 255)]],
  ['it is far slower, but still quick', [report(1e5, 100)], [report(1e6, 1)]],
  ['its first requests were slow', [report(2, 3000), report(98, 5)], [report(900, 5)]],
  ['both get the same share of 404s', [report(1000, 5, 300)], [report(9000, 5, 2700)]],
  ['only old edges report', [fromOldEdge], [fromOldEdge]],
  ['the live side is known from old edges alone', [report(100, 3000, 50)], [fromOldEdge]],
])('a canary is left alone when %s', (_case, canary, live) => {
  expect(judge(ALL, sumSides(canary), sumSides(live), RULE)).toBeNull();
});

test('sides that behave alike are rarely told apart by any signal, however often one looks', () => {
  let seed = 21;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const isCondemned = () => {
    const sides = [sumSides([]), sumSides([])];
    for (let request = 0; request < 400; request++) {
      const side = random() < 0.2 ? 0 : 1;
      sides[side] = sumSides([sides[side]!, report(1, 2 ** (random() * 13), Number(random() < 0.1))]);
      if (request % 10 === 0 && judge(ALL, sides[0]!, sides[1]!, RULE)) return true;
    }
    return false;
  };
  expect(Array.from({ length: 100 }, isCondemned).filter(Boolean).length).toBeLessThanOrEqual(1);
});
