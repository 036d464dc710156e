import type { LocaleData } from '../locales/locale-data';
import { memoize } from '../support/memoize';
import { badPattern } from '../support/messages';
import { dayOfYear, isoWeek, isoWeekday, weekOfMonth, weekOfYear } from './calendar';
import { readDatePattern } from './pattern';
import { offsetText, type Zone } from './zone';

export type DateFormatter = (date: Date, zone: Zone, locale: LocaleData) => string;

interface Moment {
  readonly instant: number;
  readonly wall: Date;
  readonly zone: Zone;
  readonly locale: LocaleData;
}

/** Writes one field; `count` is how often its letter was repeated. */
type Writer = (moment: Moment, count: number) => string;

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

function pad(value: number, width: number): string {
  if (width === 2 && value >= 0 && value < 100) return TWO_DIGITS[value]!;
  if (value < 0) return `-${pad(-value, width)}`;
  const digits = `${value}`;
  return digits.length < width ? digits.padStart(width, '0') : digits;
}

function numeric(read: (wall: Date) => number): Writer {
  return ({ wall }, count) => pad(read(wall), count);
}

function year(read: (wall: Date) => number, isShort: (count: number) => boolean): Writer {
  return ({ wall }, count) => (isShort(count) ? pad(Math.abs(read(wall)) % 100, 2) : pad(read(wall), count));
}

function yearOfEra(wall: Date): number {
  const value = wall.getUTCFullYear();
  return value > 0 ? value : 1 - value;
}

const widthOf = (count: number): 'short' | 'long' => (count < 4 ? 'short' : 'long');
const isTwo = (count: number): boolean => count === 2;

const COMMON_LETTERS: Record<string, Writer> = {
  G: ({ wall, locale }) => locale.eras[wall.getUTCFullYear() > 0 ? 1 : 0]!,
  M: ({ wall, locale }, count) =>
    count < 3 ? pad(wall.getUTCMonth() + 1, count) : locale.months[widthOf(count)][wall.getUTCMonth()]!,
  L: ({ wall, locale }, count) =>
    count < 3 ? pad(wall.getUTCMonth() + 1, count) : locale.monthsAlone[widthOf(count)][wall.getUTCMonth()]!,
  d: numeric((wall) => wall.getUTCDate()),
  D: numeric(dayOfYear),
  E: ({ wall, locale }, count) => locale.weekdays[widthOf(count)][wall.getUTCDay()]!,
  a: ({ wall, locale }) => locale.halfDays[wall.getUTCHours() < 12 ? 0 : 1]!,
  H: numeric((wall) => wall.getUTCHours()),
  k: numeric((wall) => wall.getUTCHours() || 24),
  K: numeric((wall) => wall.getUTCHours() % 12),
  h: numeric((wall) => wall.getUTCHours() % 12 || 12),
  m: numeric((wall) => wall.getUTCMinutes()),
  s: numeric((wall) => wall.getUTCSeconds()),
  z: ({ instant, zone, locale }, count) => zone.nameAt(instant, widthOf(count), locale),
};

const PRINTING_LETTERS: Record<string, Writer> = {
  ...COMMON_LETTERS,
  y: year((wall) => wall.getUTCFullYear(), isTwo),
  Y: year(yearOfEra, isTwo),
  x: year((wall) => isoWeek(wall).year, isTwo),
  C: numeric((wall) => Math.floor(yearOfEra(wall) / 100)),
  w: numeric((wall) => isoWeek(wall).week),
  e: numeric(isoWeekday),
  S: ({ wall }, count) => pad(wall.getUTCMilliseconds(), 3).slice(0, count).padEnd(count, '0'),
  Z: ({ instant, wall, zone }, count) =>
    count > 2 ? zone.id : offsetText(wall.getTime() - instant, count === 2 ? ':' : ''),
};

const DATE_TO_STRING_LETTERS: Record<string, Writer> = {
  ...COMMON_LETTERS,
  y: year(yearOfEra, (count) => count < 4),
  w: numeric(weekOfYear),
  W: numeric(weekOfMonth),
  F: numeric((wall) => Math.ceil(wall.getUTCDate() / 7)),
  S: numeric((wall) => wall.getUTCMilliseconds()),
};

function compile(pattern: string, letters: Record<string, Writer>): DateFormatter {
  const parts = readDatePattern(pattern, new Map(Object.entries(letters)));
  return (date, zone, locale) => {
    const instant = date.getTime();
    const moment = { instant, wall: zone.wallAt(instant), zone, locale };
    let text = '';
    for (const part of parts) text += typeof part === 'string' ? part : part.meaning(moment, part.count);
    return text;
  };
}

/** The formatter for a pattern of `dateFormat`, which has Joda-Time's letters. */
export const printingFormatter = memoize((pattern) => {
  if (pattern === '') throw badPattern('date pattern', pattern, 'it is empty');
  return compile(pattern, PRINTING_LETTERS);
});

/** The formatter for a pattern of `dateToString`, whose letters are closer to SimpleDateFormat's. */
export const dateToStringFormatter = memoize((pattern) => compile(pattern, DATE_TO_STRING_LETTERS));
