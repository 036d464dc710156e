import { Program } from '@samovar/runtime';
import { AsyncLeagueContext } from './async-league';
import { readCases } from './cases';
import { LeagueContext } from './cases/fixture/league';
import { ASYNC_FIXTURE, FIXTURE, type Runner, expectRecorded, serveCases } from './runner';

const cases = readCases('language', 'library', 'migration', 'web');

test('every case is read', () => {
  expect(readCases('language', 'library')).toHaveLength(1154);
  expect(new Set(cases.map(({ name }) => name)).size).toBe(cases.length);
});

test('the asynchronous fixture has every function of the other', () => {
  const functionsOf = ({ prototype }: { prototype: object }) => Object.getOwnPropertyNames(prototype);
  expect(functionsOf(AsyncLeagueContext)).toEqual(functionsOf(LeagueContext));
});

describe.each([
  ['as recorded', FIXTURE],
  ['with asynchronous functions', ASYNC_FIXTURE],
])('%s', (_, fixture) => {
  let run: Runner;
  beforeAll(async () => {
    run = await serveCases(cases, 'none', fixture);
  }, 180_000);

  test.each(cases)('$name', async (testCase) => expectRecorded(await run(testCase), testCase));

  describe('and pausing wherever a slow page could', () => {
    let pauses = 0;
    beforeAll(() => {
      const { start } = Program.prototype;
      jest.spyOn(Program.prototype, 'start').mockImplementation(function (this: Program, host) {
        const render = start.call(this, host);
        const pause = async () => (pauses++, (render.budget.isDue = true), 0);
        Object.assign(render.budget, { isDue: true, pacer: { pause, onOverrun() {}, onStop() {} } });
        return render;
      });
    });
    afterAll(() => jest.restoreAllMocks());

    test.each(cases)('$name', async (testCase) => expectRecorded(await run(testCase), testCase));
    test('the pages did pause', () => expect(pauses).toBeGreaterThan(200));
  });
});
