import { Fault } from '@samovar/runtime';
import { DateTime } from '../values/date-time';
import {
  DAY,
  HOUR,
  MINUTE,
  SECOND,
  addMonths,
  checkInstant,
  dayOfYear,
  daysInMonth,
  isLeapYear,
  isoWeek,
  isoWeekday,
} from './calendar';
import { type Zone, offsetText } from './zone';

/** A field of a `DateTime`, such as its month. Its functions take wall times. */
export interface Field {
  readonly name: string;
  readonly lowest: number;
  highest(wall: Date): number;
  read(wall: Date): number;
  /** The wall time at which this field is greater by `amount`. */
  move(wall: Date, amount: number): number;
  /** The pattern letter of a field whose values have names. */
  readonly letter?: string;
}

const by =
  (length: number): Field['move'] =>
  (wall, amount) =>
    wall.getTime() + amount * length;

function timeField(name: string, unit: number, whole: number): Field {
  const read = (wall: Date): number => Math.floor((((wall.getTime() % whole) + whole) % whole) / unit);
  return { name, lowest: 0, highest: () => whole / unit - 1, read, move: by(unit) };
}

function dateField(name: string, read: Field['read'], highest: Field['highest'], move = by(DAY)): Field {
  return { name, lowest: 1, highest, read, move };
}

function weeksInYear(wall: Date): number {
  // The last week of a year always holds 28 December.
  return isoWeek(new Date(new Date(0).setUTCFullYear(isoWeek(wall).year, 11, 28))).week;
}

export const YEAR: Field = {
  name: 'year',
  lowest: -270_000,
  highest: () => 270_000,
  read: (wall) => wall.getUTCFullYear(),
  move: (wall, amount) => addMonths(wall, 12 * amount),
};
export const MONTH_OF_YEAR: Field = {
  ...dateField(
    'monthOfYear',
    (wall) => wall.getUTCMonth() + 1,
    () => 12,
    addMonths,
  ),
  letter: 'M',
};
export const WEEK_OF_WEEKYEAR = dateField(
  'weekOfWeekyear',
  (wall) => isoWeek(wall).week,
  weeksInYear,
  by(7 * DAY),
);
export const DAY_OF_YEAR = dateField('dayOfYear', dayOfYear, (wall) =>
  isLeapYear(YEAR.read(wall)) ? 366 : 365,
);
export const DAY_OF_MONTH = dateField(
  'dayOfMonth',
  (wall) => wall.getUTCDate(),
  (wall) => daysInMonth(YEAR.read(wall), MONTH_OF_YEAR.read(wall)),
);
export const DAY_OF_WEEK: Field = { ...dateField('dayOfWeek', isoWeekday, () => 7), letter: 'E' };
export const HOUR_OF_DAY = timeField('hourOfDay', HOUR, DAY);
export const MINUTE_OF_DAY = timeField('minuteOfDay', MINUTE, DAY);
export const MINUTE_OF_HOUR = timeField('minuteOfHour', MINUTE, HOUR);
export const SECOND_OF_DAY = timeField('secondOfDay', SECOND, DAY);
export const SECOND_OF_MINUTE = timeField('secondOfMinute', SECOND, MINUTE);
export const MILLIS_OF_DAY = timeField('millisOfDay', 1, DAY);
export const MILLIS_OF_SECOND = timeField('millisOfSecond', 1, SECOND);

export function wallOf(time: DateTime): Date {
  return time.rules.wallAt(time.getTime());
}

export function dateTimeAt(instant: number, zone: Zone): DateTime {
  return new DateTime(checkInstant(instant), zone);
}

/**
 * The moment at which clocks in `zone` show `wall`. Where they show it twice it is the one with the `preferred`
 * offset, and where they skip it, it moves forward.
 */
export function atWallTime(
  wall: number,
  zone: Zone,
  preferred = zone.offsetAt(checkInstant(wall) - DAY),
): DateTime {
  const fits = zone.offsetAt(checkInstant(wall - preferred)) === preferred;
  return dateTimeAt(fits ? wall - preferred : zone.instantOf(wall), zone);
}

/** Moves through the calendar, keeping the time of day. */
export function plusField(time: DateTime, field: Field, amount: number): DateTime {
  return amount === 0 ? time : atWallTime(field.move(wallOf(time), amount), time.rules);
}

/** Sets fields in turn. A value outside its field's range fails. */
export function withFields(time: DateTime, ...changes: readonly (readonly [Field, number])[]): DateTime {
  let wall = wallOf(time);
  for (const [field, value] of changes) {
    const [lowest, highest] = [field.lowest, field.highest(wall)];
    if (value < lowest || value > highest)
      throw new Fault(`${field.name} must be from ${lowest} to ${highest}, and is ${value}`, {
        kind: 'argument',
      });
    wall = new Date(field.move(wall, value - field.read(wall)));
  }
  return atWallTime(wall.getTime(), time.rules, time.rules.offsetAt(time.getTime()));
}

/** The ISO form with the zone's offset: `2000-07-05T14:30:00.000+02:00`. */
export function isoText(time: DateTime): string {
  const offset = time.rules.offsetAt(time.getTime());
  return wallOf(time)
    .toISOString()
    .replace('Z', offset === 0 ? 'Z' : offsetText(offset, ':'));
}
