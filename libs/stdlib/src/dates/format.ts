import type { LocaleData } from '../locales/locale-data';
import { memoize } from '../support/memoize';
import { badPattern } from '../support/messages';
import {
  type Fields,
  checkInstant,
  dayOfYear,
  fieldsOf,
  isoWeek,
  isoWeekday,
  weekOfMonth,
  weekOfYear,
} from './calendar';
import { readDatePattern } from './pattern';
import { offsetText, type Zone } from './zone';

export type DateFormatter = (date: Date, zone: Zone, locale: LocaleData) => string;

interface Moment {
  readonly instant: number;
  readonly offset: number;
  readonly fields: Fields;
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

/** The wall time as a `Date`, for the fields that need more of the calendar. */
const wallOf = ({ instant, offset }: Moment): Date => new Date(instant + offset);

function numeric(read: (wall: Date) => number): Writer {
  return (moment, count) => pad(read(wallOf(moment)), count);
}

function year(value: number, count: number, isShort: boolean): string {
  return isShort ? pad(Math.abs(value) % 100, 2) : pad(value, count);
}

function yearOfEra(fields: Fields): number {
  return fields.year > 0 ? fields.year : 1 - fields.year;
}

const widthOf = (count: number): 'short' | 'long' => (count < 4 ? 'short' : 'long');

const COMMON_LETTERS: Record<string, Writer> = {
  G: ({ fields, locale }) => locale.eras[fields.year > 0 ? 1 : 0]!,
  M: ({ fields: { month }, locale }, count) =>
    count < 3 ? pad(month, count) : locale.months[widthOf(count)][month - 1]!,
  L: ({ fields: { month }, locale }, count) =>
    count < 3 ? pad(month, count) : locale.monthsAlone[widthOf(count)][month - 1]!,
  d: ({ fields }, count) => pad(fields.day, count),
  D: numeric(dayOfYear),
  E: (moment, count) => moment.locale.weekdays[widthOf(count)][wallOf(moment).getUTCDay()]!,
  a: ({ fields, locale }) => locale.halfDays[fields.hour < 12 ? 0 : 1]!,
  H: ({ fields }, count) => pad(fields.hour, count),
  k: ({ fields }, count) => pad(fields.hour || 24, count),
  K: ({ fields }, count) => pad(fields.hour % 12, count),
  h: ({ fields }, count) => pad(fields.hour % 12 || 12, count),
  m: ({ fields }, count) => pad(fields.minute, count),
  s: ({ fields }, count) => pad(fields.second, count),
  z: ({ instant, zone, locale }, count) => zone.nameAt(instant, widthOf(count), locale),
};

const PRINTING_LETTERS: Record<string, Writer> = {
  ...COMMON_LETTERS,
  y: ({ fields }, count) => year(fields.year, count, count === 2),
  Y: ({ fields }, count) => year(yearOfEra(fields), count, count === 2),
  x: (moment, count) => year(isoWeek(wallOf(moment)).year, count, count === 2),
  C: ({ fields }, count) => pad(Math.floor(yearOfEra(fields) / 100), count),
  w: numeric((wall) => isoWeek(wall).week),
  e: numeric(isoWeekday),
  S: ({ fields }, count) => pad(fields.millisecond, 3).slice(0, count).padEnd(count, '0'),
  Z: ({ offset, zone }, count) => (count > 2 ? zone.id : offsetText(offset, count === 2 ? ':' : '')),
};

const DATE_TO_STRING_LETTERS: Record<string, Writer> = {
  ...COMMON_LETTERS,
  y: ({ fields }, count) => year(yearOfEra(fields), count, count < 4),
  w: numeric(weekOfYear),
  W: numeric(weekOfMonth),
  F: ({ fields }, count) => pad(Math.ceil(fields.day / 7), count),
  S: ({ fields }, count) => pad(fields.millisecond, count),
};

function compile(pattern: string, letters: Record<string, Writer>): DateFormatter {
  const parts = readDatePattern(pattern, new Map(Object.entries(letters)));
  return (date, zone, locale) => {
    const instant = checkInstant(date.getTime());
    const offset = zone.offsetAt(instant);
    const moment = { instant, offset, fields: fieldsOf(instant + offset), zone, locale };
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
