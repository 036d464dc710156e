import { AsyncLeagueContext } from './async-league';
import { readCases } from './cases';
import { LeagueContext } from './cases/fixture/league';
import { ASYNC_FIXTURE, FIXTURE, type Runner, expectRecorded, serveCases } from './runner';

const cases = readCases('language', 'library', 'web');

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
});
