import { Fault } from '@samovar/runtime';

// One calendar, the Gregorian, for all of time. A "wall time" is what a clock in some zone shows,
// held as the instant at which a clock in UTC would show the same.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The limit lies 400 days inside JavaScript's range, so that every date has a wall time in every zone. */
const MAX_INSTANT = 8.64e15 - 400 * DAY;

export interface Fields {
  year: number;
  /** From 1. */
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
}

export function isInstant(milliseconds: number): boolean {
  return Math.abs(milliseconds) <= MAX_INSTANT;
}

export function checkInstant(milliseconds: number): number {
  if (!isInstant(milliseconds)) throw new Fault('the date is invalid, or more than 270,000 years away');
  return milliseconds;
}

/** Fields out of range roll over into the next. NaN if the result is no date. */
export function wallTime({ year, month, day, hour, minute, second, millisecond }: Fields): number {
  return startOfDay(year, month, day) + hour * HOUR + minute * MINUTE + second * SECOND + millisecond;
}

/** The calendar repeats after 400 years, which have this many days. */
const DAYS_IN_CYCLE = 146_097;
const DAYS_IN_FOUR_YEARS = 1461;
/** From 1 March of the year 0 to the start of 1970. */
const DAYS_BEFORE_EPOCH = 719_468;

/** The inverse of `wallTime`. It is several times as fast as making a `Date` and asking it for each field. */
export function fieldsOf(wall: number): Fields {
  const days = Math.floor(wall / DAY);
  const time = (wall - days * DAY) | 0;
  const cycle = Math.floor((days + DAYS_BEFORE_EPOCH) / DAYS_IN_CYCLE);
  // Years begin in March here, so that a leap day is the last of its year, and every 5 months have 153 days.
  const inCycle = (days + DAYS_BEFORE_EPOCH - cycle * DAYS_IN_CYCLE) | 0;
  const centuries = quotient(4 * inCycle + 3, DAYS_IN_CYCLE);
  const inCentury = inCycle - quotient(centuries * DAYS_IN_CYCLE, 4);
  const years = quotient(4 * inCentury + 3, DAYS_IN_FOUR_YEARS);
  const inYear = inCentury - quotient(years * DAYS_IN_FOUR_YEARS, 4);
  const months = quotient(5 * inYear + 2, 153);
  return {
    year: (cycle * 400 + centuries * 100 + years + (months < 10 ? 0 : 1)) | 0,
    month: ((months + 2) % 12) + 1,
    day: inYear - quotient(153 * months + 2, 5) + 1,
    hour: quotient(time, HOUR),
    minute: quotient(time, MINUTE) % 60,
    second: quotient(time, SECOND) % 60,
    millisecond: time % SECOND,
  };
}

function quotient(dividend: number, divisor: number): number {
  return (dividend / divisor) | 0;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

/** Moves by whole months. A day that the new month lacks becomes its last. */
export function addMonths(wall: Date, months: number): number {
  const moved = new Date(wall);
  moved.setUTCMonth(wall.getUTCMonth() + months, 1);
  const lastDay = daysInMonth(moved.getUTCFullYear(), moved.getUTCMonth() + 1);
  return moved.setUTCDate(Math.min(wall.getUTCDate(), lastDay));
}

export function dayOfYear(wall: Date): number {
  return Math.floor((wall.getTime() - startOfDay(wall.getUTCFullYear(), 1, 1)) / DAY) + 1;
}

/** Monday is 1 and Sunday 7. */
export function isoWeekday(wall: Date): number {
  return wall.getUTCDay() || 7;
}

/** An ISO week belongs to the year of its Thursday. */
export function isoWeek(wall: Date): { year: number; week: number } {
  const thursday = new Date(wall.getTime() + (4 - isoWeekday(wall)) * DAY);
  return { year: thursday.getUTCFullYear(), week: Math.ceil(dayOfYear(thursday) / 7) };
}

/** Weeks start on Sunday, and the first holds 1 January. */
export function weekOfYear(wall: Date): number {
  const saturday = new Date(wall.getTime() + (6 - wall.getUTCDay()) * DAY);
  return Math.ceil(dayOfYear(saturday) / 7);
}

/** Weeks start on Sunday, and the first holds the 1st. */
export function weekOfMonth(wall: Date): number {
  return Math.ceil((wall.getUTCDate() + 6 - wall.getUTCDay()) / 7);
}

/** The start of a day. `Date.UTC` is avoided because it reads the years 0 to 99 as 1900 to 1999. */
function startOfDay(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day);
}
