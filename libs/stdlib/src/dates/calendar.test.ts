import fc from 'fast-check';
import { DAY, fieldsOf } from './calendar';

function expectSameAsDate(wall) {
  const date = new Date(wall);
  const expected = [
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
    date.getUTCMilliseconds(),
  ];
  const fields = Object.values(fieldsOf(wall));
  if (fields.join() !== expected.join()) expect(fields).toEqual(expected);
}

test('fieldsOf agrees with Date on every day of a cycle of 400 years', () => {
  for (let day = -50_000; day < 100_000; day++) expectSameAsDate(day * DAY - 1);
});

test('fieldsOf agrees with Date over its whole range', () => {
  const days = fc.integer({ min: -1e8, max: 1e8 - 1 });
  const times = fc.integer({ min: 0, max: DAY - 1 });
  fc.assert(
    fc.property(days, times, (day, time) => expectSameAsDate(day * DAY + time)),
    { seed: 16, numRuns: 2000 },
  );
});
