import fc from 'fast-check';
import { Locale, availableLocales } from '../locales/locale';
import { localeData } from '../locales/locale-data';
import { printingFormatter } from './format';
import { parseDate } from './parse';
import { findZone, requireZone } from './zone';

const US = localeData(new Locale('en', 'US'));
const ZONES = [
  'UTC',
  'America/New_York',
  'Europe/London',
  'Asia/Kathmandu',
  'Australia/Lord_Howe',
  'Pacific/Apia',
];

const print = (iso: string | number, pattern: string, zone: string, locale = US) =>
  printingFormatter(pattern)(new Date(iso), requireZone(zone), locale);
const parse = (text: string, pattern: string, zone = 'UTC') =>
  parseDate(text, pattern, requireZone(zone), US)?.toISOString();

test.each(ZONES)('the clock in %s agrees with Intl, and what is printed can be read back', (zone) => {
  const intl = new Intl.DateTimeFormat('sv', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
  fc.assert(
    fc.property(fc.integer({ min: -2e9, max: 4e9 }), (seconds) => {
      const text = print(seconds * 1000, 'yyyy-MM-dd HH:mm:ss', zone);
      expect(text).toBe(intl.format(seconds * 1000));
      expect(print(parse(text, 'yyyy-MM-dd HH:mm:ss', zone)!, 'yyyy-MM-dd HH:mm:ss', zone)).toBe(text);
    }),
    { seed: 2, numRuns: 200 },
  );
});

test('a skipped time moves forward, and a repeated one is standard time', () => {
  expect(parse('2021-03-14 02:30', 'y-M-d H:m', 'America/New_York')).toBe('2021-03-14T07:30:00.000Z');
  expect(parse('2021-11-07 01:30', 'y-M-d H:m', 'America/New_York')).toBe('2021-11-07T06:30:00.000Z');
  expect(parse('2021-03-28 02:30', 'y-M-d H:m', 'Europe/Paris')).toBe('2021-03-28T01:30:00.000Z');
});

test.each([
  ['2000-07-16T12:00Z', 'Europe/Paris', 'CEST'],
  ['2000-07-16T12:00Z', 'Europe/London', 'BST'],
  ['2000-07-16T12:00Z', 'Asia/Tokyo', 'JST'],
  ['2000-01-16T12:00Z', 'Australia/Sydney', 'AEDT'],
  ['1960-01-16T12:00Z', 'America/New_York', 'EST'],
  ['2000-01-16T12:00Z', 'GMT', 'GMT'],
  ['2000-01-16T12:00Z', '-0330', '-03:30'],
])('at %s, %s is called %s', (instant, zone, name) => {
  expect(print(instant, 'z', zone)).toBe(name);
});

test.each(['PST', 'GMT+2', 'utc', 'europe/paris', 'Europe/PARIS', 'us/eastern', '+24:00', ''])(
  '"%s" is no zone',
  (id) => {
    expect(findZone(id)).toBeUndefined();
  },
);

test.each([
  ['0044-03-15 BC', 'yyyy-MM-dd G', '-000043-03-15T00:00:00.000Z'],
  ['0099', 'yyyy', '0099-01-01T00:00:00.000Z'],
  ['1/2/1905', 'M/d/yy', '1905-01-02T00:00:00.000Z'],
  ['2024 60', 'yyyy D', '2024-02-29T00:00:00.000Z'],
  ['2024-11 4 Thu', 'yyyy-MM F EEE', '2024-11-28T00:00:00.000Z'],
  ['2000 30 Sun', 'yyyy w EEE', '2000-07-16T00:00:00.000Z'],
  ['12:30 PM', 'h:mm a', '1970-01-01T12:30:00.000Z'],
  ['24', 'k', '1970-01-01T00:00:00.000Z'],
  ['10 GMT+2:00', 'H z', '1970-01-01T08:00:00.000Z'],
  ['10 XYZ', 'H z', undefined],
  ['999999999999', 'yyyy', undefined],
])('%s read by %s is %s', (text, pattern, expected) => {
  expect(parse(text, pattern)).toBe(expected);
});

test('the default pattern of every locale is valid, and shows the year', () => {
  for (const locale of availableLocales().filter(({ country }) => country)) {
    const data = localeData(locale);
    expect(print('2000-07-16T12:00Z', data.datePattern.replace(/z/, 'Z'), 'UTC', data)).toContain('2000');
  }
});

test('a locale that is not known, or not well formed, is English', () => {
  for (const language of ['qq', '', '<b>'])
    expect(print(0, 'MMMM', 'UTC', localeData(new Locale(language)))).toBe('January');
});
