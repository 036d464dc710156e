import { runSite } from './query-site';
import { randomSite, seededRandom } from './random-site';

const SITES = Number(process.env.QUERY_SITES ?? 30);

const isChange = (call: string) => call.includes(' !');

/** These take and give only strings and numbers, so nothing but an unmarked function ends their reuse. */
const isScalar = (call: string) => /^\d+ (read|count|lookUp)\(/.test(call);

describe.each([
  { hasFaults: false, guardian: false },
  { hasFaults: false, guardian: true },
  { hasFaults: true, guardian: false },
  { hasFaults: true, guardian: true },
])('generated sites, %j', ({ hasFaults, guardian }) => {
  test('marking queries changes only when they start', async () => {
    let overlapping = 0;
    const first = (1 + 2 * +hasFaults + +guardian) * 1_000_000;
    for (let seed = first; seed < first + SITES; seed++) {
      const sources = randomSite(seed, hasFaults);
      const random = seededRandom(seed);
      const queries = [1, 2, 3, 16, 16][random(5)];
      const inOrder = await runSite(sources, { guardian, marked: false, delayOf: () => 0 });
      const { page, app } = await runSite(sources, {
        guardian,
        limits: { queries },
        delayOf: () => random(5),
      });
      const callsAtEnd = app.calls.length;
      while (app.running > 0) await new Promise(setImmediate);

      const scalars = app.calls.filter(isScalar);
      const expected = new Set(inOrder.app.calls);
      expect({
        seed,
        page,
        changes: app.calls.filter(isChange),
        // A query may have started that a failure then kept the page from reaching.
        needless: hasFaults ? [] : app.calls.filter((call) => !expected.has(call)),
        repeated: scalars.filter((call, i) => scalars.indexOf(call) !== i),
        late: app.calls.slice(callsAtEnd),
        isWithinLimit: app.most <= queries,
      }).toEqual({
        seed,
        page: inOrder.page,
        changes: inOrder.app.calls.filter(isChange),
        needless: [],
        repeated: [],
        late: [],
        isWithinLimit: true,
      });
      overlapping += +(app.most > 1);
    }
    expect(overlapping).toBeGreaterThan(SITES / 3);
  }, 200_000);
});
