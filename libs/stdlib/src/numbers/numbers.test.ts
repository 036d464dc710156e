import { doubleText } from '@samovar/runtime';
import fc from 'fast-check';
import { Locale } from '../locales/locale';
import { localeData } from '../locales/locale-data';
import { NumberStyle, formatNumber } from './format';
import { ieeeRemainder, roundHalfEven } from './rounding';

function format(plain: string, pattern: string, locale = new Locale('en', 'US')) {
  const data = localeData(locale);
  return formatNumber(plain, data.numberPattern(pattern), { ...data.separators, infinity: '∞', nan: 'NaN' });
}

test.each([
  ['1e-7', '0.00000000', '0.00000010'],
  ['1e+21', '0', '1000000000000000000000'],
  ['-9223372036854775808', '#,###', '-9,223,372,036,854,775,808'],
  ['0.001', '#.##', '0'],
  ['5', 'Rs. 0.00', 'Rs. 5.00'],
  ['5', '0 pts.', '5 pts.'],
  ['-5', "0';'", '-5;'],
  ['-5', '0;', '-5'],
  ['5', "0 'o''clock'", "5 o'clock"],
  ['999.9', '0.0E0', '1.0E3'],
  ['999999', '##0.##E0', '1E6'],
  ['12345', '##0.00E0', '12.3E3'],
  ['1000', '##0.00E0', '1.00E3'],
  ['12345', '.00E0', '.12E5'],
])('%s with %s is %s', (plain, pattern, expected) => {
  expect(format(plain, pattern)).toBe(expected);
});

test.each([
  ['de', 'CH', 'CHF'],
  ['pt', 'BR', 'BRL'],
  ['nl', 'NL', 'EUR'],
  ['fr', 'SN', 'XOF'],
  ['de', '', 'XXX'],
])('the currency of %s_%s is %s', (language, country, code) => {
  expect(format('1', '¤¤0', new Locale(language, country))).toBe(`${code}1`);
});

test('rounding agrees with Intl on the same decimal text', () => {
  fc.assert(
    fc.property(
      fc.double({ min: -1e22, max: 1e22, noNaN: true }),
      fc.integer({ min: 1, max: 12 }),
      (value, places) => {
        const plain = doubleText(value);
        const intl = new Intl.NumberFormat('en-US', {
          minimumFractionDigits: places,
          maximumFractionDigits: places,
        });
        expect(format(plain, `#,##0.${'0'.repeat(places)}`)).toBe(intl.format(plain as `${number}`));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('a tie goes to the even number, and zero keeps its sign', () => {
  expect([-2.5, -1.5, -0.5, 0.5, 3.5].map(roundHalfEven)).toEqual([-2, -2, -0, 0, 4]);
});

test('the IEEE remainder is exact for a huge dividend', () => {
  expect(ieeeRemainder(1e22, 3)).toBe(1);
  expect(ieeeRemainder(-7, 2)).toBe(1);
  expect(ieeeRemainder(5, Infinity)).toBe(5);
  expect(ieeeRemainder(5, 0)).toBeNaN();
});

test('a whole number is formatted as its text is', () => {
  const locale = new Locale('de', 'DE');
  const patterns = fc.constantFrom('#,##0', '#', '000000', '#,##0.00', '#.##', '0%', '0.0E0', '#,#0 m;(#)');
  const numbers = fc.oneof(fc.integer(), fc.integer({ min: -9, max: 1100 }), fc.maxSafeInteger());
  fc.assert(
    fc.property(numbers, patterns, (value, pattern) => {
      const style = new NumberStyle(pattern, localeData(locale), '∞', 'NaN');
      expect(style.format(value)).toBe(format(String(value), pattern, locale));
    }),
    { seed: 16, numRuns: 500 },
  );
});
