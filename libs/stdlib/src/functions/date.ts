import { Fault } from '@samovar/runtime';
import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import {
  DAY,
  type Fields,
  HOUR,
  MINUTE,
  SECOND,
  addMonths,
  checkInstant,
  dayOfYear,
  daysInMonth,
  isLeapYear,
  wallTime,
} from '../dates/calendar';
import { dateToStringFormatter } from '../dates/format';
import { parseDate } from '../dates/parse';
import { parseWhole, refuseNumber } from '../numbers/parse';
import { quote } from '../support/messages';
import { DateTime } from '../values/date-time';

const DEFAULT_PATTERN = 'yyyyMMdd';

/** The units that are lengths of time. The others move the calendar, and keep the time of day. */
const DURATIONS = new Map([
  ['H', HOUR],
  ['m', MINUTE],
  ['s', SECOND],
]);

type FieldValue = int | string | null;

/**
 * Making, reading and moving dates, always in the server's zone and locale, whatever `dateFormat`
 * and `setLocale` say. No function changes the date that it is given.
 * @application DateApplication
 */
export class DateFunctions extends BuiltIns {
  /** Now. */
  currentDate(): Date {
    return new Date();
  }

  /** Now, as Joda-Time's `DateTime`. */
  currentDateTime(): DateTime {
    return new DateTime(Date.now(), this.environment.zone);
  }

  /** Reads a date by a pattern, by default `yyyyMMdd`. Fails if the text does not fit. */
  createDate(text: string, pattern: string = DEFAULT_PATTERN): Date {
    const date = this.createDateWithValidation(text, pattern);
    if (!date)
      throw new Fault(`${quote(text)} is not a date of the form ${quote(pattern)}`, { kind: 'parse' });
    return date;
  }

  /**
   * The instant this many milliseconds after 1970 began in UTC.
   * @name createDate
   */
  createDateAt(millis: long): Date {
    return new Date(checkInstant(Number(millis)));
  }

  /**
   * A date from its fields. January is 1. Fields roll over: day 0 is the last of the month before.
   * @name createDate
   */
  createDateOf(month: int, day: int, year: int, hour: int, minute: int, second: int, millisecond: int): Date;
  createDateOf(
    month: string,
    day: string,
    year: string,
    hour: string,
    minute: string,
    second: string,
    millisecond: string,
  ): Date;
  createDateOf(...values: (int | string)[]): Date {
    const numbers = values.map((value) => this.toNumber(value) ?? refuseNumber(String(value), 'an int'));
    return this.fromWall(wallTime(fieldsOf(numbers)));
  }

  /** As `createDate`, and as lenient, but null if the text is null or does not fit. */
  createDateWithValidation(text: string | null, pattern: string = DEFAULT_PATTERN): Date | null {
    const { zone, localeData } = this.environment;
    this.budget.tick(pattern.length);
    return text == null ? null : parseDate(this.scanned(text), pattern, zone, localeData);
  }

  /** Whether every field is a number within its range. */
  isValidDate(
    month: int,
    day: int,
    year: int,
    hour: int,
    minute: int,
    second: int,
    millisecond: int,
  ): boolean;
  isValidDate(
    month: string | null,
    day: string | null,
    year: string | null,
    hour: string | null,
    minute: string | null,
    second: string | null,
    millisecond: string | null,
  ): boolean;
  isValidDate(...values: FieldValue[]): boolean {
    const { year, month, day, hour, minute, second, millisecond } = fieldsOf(
      values.map((value) => this.toNumber(value) ?? NaN),
    );
    const ranges = [
      [year, 1, Infinity],
      [month, 1, 12],
      [day, 1, daysInMonth(year, month)],
      [hour, 0, 23],
      [minute, 0, 59],
      [second, 0, 59],
      [millisecond, 0, 999],
    ] as const;
    return ranges.every(([value, lowest, highest]) => value >= lowest && value <= highest);
  }

  /** Whether the year has 29 February. */
  isLeapYear(year: int): boolean {
    return isLeapYear(year);
  }

  /** Formats a date. Its letters differ a little from those of `dateFormat`. */
  dateToString(date: Date, pattern: string): string {
    const { zone, localeData } = this.environment;
    this.budget.tick(pattern.length);
    return dateToStringFormatter(pattern)(date, zone, localeData);
  }

  /** The same time of day, `days` later. */
  changeDate(date: Date, days: int): Date {
    return days === 0 ? new Date(date) : this.fromWall(this.wall(date).getTime() + days * DAY);
  }

  /**
   * Moves a date by `amount` of a unit: `y`, `M`, `d`, `H`, `m` or `s`. A day that the new month
   * lacks becomes its last. Null gives null.
   */
  adjustDate(date: Date | null, unit: string, amount: int): Date | null {
    if (date == null) return null;
    const duration = DURATIONS.get(unit);
    if (duration) return new Date(checkInstant(date.getTime() + amount * duration));
    if (unit === 'd') return this.changeDate(date, amount);
    if (unit !== 'y' && unit !== 'M') throw new Fault(`unknown unit ${quote(unit)}: use y, M, d, H, m or s`);
    return this.fromWall(addMonths(this.wall(date), unit === 'y' ? 12 * amount : amount));
  }

  /** Whether two dates fall on the same day; false if either is null. */
  compareDate(a: Date | null, b: Date | null): boolean {
    const dayOf = (date: Date): number => Math.floor(this.wall(date).getTime() / DAY);
    return a != null && b != null && dayOf(a) === dayOf(b);
  }

  /** The day of the year; 1 January is 1. */
  dayOfYear(date: Date): int {
    return dayOfYear(this.wall(date));
  }

  /** The whole years from a birth date to today; -1 for null. */
  calculateAge(born: Date | null): int {
    if (born == null) return -1;
    const [then, today] = [this.wall(born), this.wall(new Date())];
    const sinceBirthday = today.getUTCMonth() - then.getUTCMonth() || today.getUTCDate() - then.getUTCDate();
    return today.getUTCFullYear() - then.getUTCFullYear() - (sinceBirthday < 0 ? 1 : 0);
  }

  private wall(date: Date): Date {
    return this.environment.zone.wallAt(date.getTime());
  }

  private fromWall(wall: number): Date {
    return new Date(this.environment.zone.instantOf(wall));
  }

  private toNumber(value: FieldValue): number | undefined {
    if (typeof value === 'number') return value;
    const parsed = parseWhole(value, 10, 32, this.budget);
    return parsed === undefined ? undefined : Number(parsed);
  }
}

function fieldsOf([
  month = 1,
  day = 1,
  year = 0,
  hour = 0,
  minute = 0,
  second = 0,
  millisecond = 0,
]: number[]): Fields {
  return { year, month, day, hour, minute, second, millisecond };
}
