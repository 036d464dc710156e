import fc from 'fast-check';
import { decodeValue, encodeValue } from './values';

const roundTrip = (value: unknown) => decodeValue(encodeValue(value));

test('what JSON lacks comes back', () => {
  const value = { when: new Date(5), big: 2n ** 70n, map: new Map([[1, new Set([NaN, 'a'])]]), list: [null] };
  expect(roundTrip(value)).toEqual(value);
});

test('no data is taken for a tag', () => {
  const key = fc.constantFrom('$', 'value', 'a');
  const values = [fc.constantFrom('date', 'map', 'object', '1'), fc.bigInt(), fc.constant(null)];
  fc.assert(
    fc.property(fc.anything({ key, values, withMap: true, withSet: true }), (value) => {
      expect(roundTrip(value)).toEqual(value);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a cycle and a promise are refused, and a shared value is not', () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  const shared = [1];
  expect(() => encodeValue(cycle)).toThrow('it holds itself');
  expect(() => encodeValue(Promise.resolve())).toThrow('await it first');
  expect(roundTrip([shared, shared])).toEqual([[1], [1]]);
});
