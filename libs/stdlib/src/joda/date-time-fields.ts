import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { isoWeek } from '../dates/calendar';
import * as fields from '../dates/date-time-fields';
import type { DateTime } from '../values/date-time';
import { JodaProperty } from './property';

/** @membersOf org.joda.time.DateTime */
export class DateTimeFieldMembers extends BuiltIns {
  /** The year. */
  getYear(time: DateTime): int {
    return fields.YEAR.read(fields.wallOf(time));
  }

  /** The month; January is 1. */
  getMonthOfYear(time: DateTime): int {
    return fields.MONTH_OF_YEAR.read(fields.wallOf(time));
  }

  /** The ISO week. */
  getWeekOfWeekyear(time: DateTime): int {
    return fields.WEEK_OF_WEEKYEAR.read(fields.wallOf(time));
  }

  /** The day of the year, from 1. */
  getDayOfYear(time: DateTime): int {
    return fields.DAY_OF_YEAR.read(fields.wallOf(time));
  }

  /** The day of the month. */
  getDayOfMonth(time: DateTime): int {
    return fields.DAY_OF_MONTH.read(fields.wallOf(time));
  }

  /** The day of the week; Monday is 1. */
  getDayOfWeek(time: DateTime): int {
    return fields.DAY_OF_WEEK.read(fields.wallOf(time));
  }

  /** The hour, from 0 to 23. */
  getHourOfDay(time: DateTime): int {
    return fields.HOUR_OF_DAY.read(fields.wallOf(time));
  }

  /** The minutes since midnight. */
  getMinuteOfDay(time: DateTime): int {
    return fields.MINUTE_OF_DAY.read(fields.wallOf(time));
  }

  /** The minute of the hour. */
  getMinuteOfHour(time: DateTime): int {
    return fields.MINUTE_OF_HOUR.read(fields.wallOf(time));
  }

  /** The seconds since midnight. */
  getSecondOfDay(time: DateTime): int {
    return fields.SECOND_OF_DAY.read(fields.wallOf(time));
  }

  /** The second of the minute. */
  getSecondOfMinute(time: DateTime): int {
    return fields.SECOND_OF_MINUTE.read(fields.wallOf(time));
  }

  /** The milliseconds since midnight. */
  getMillisOfDay(time: DateTime): int {
    return fields.MILLIS_OF_DAY.read(fields.wallOf(time));
  }

  /** The millisecond of the second. */
  getMillisOfSecond(time: DateTime): int {
    return fields.MILLIS_OF_SECOND.read(fields.wallOf(time));
  }

  /** The year to which the ISO week belongs. */
  getWeekyear(time: DateTime): int {
    return isoWeek(fields.wallOf(time)).year;
  }

  /** The last two digits of the year. */
  getYearOfCentury(time: DateTime): int {
    return Math.abs(this.getYear(time)) % 100;
  }

  /** A copy with another value of one field. A value out of range fails. */
  withYear(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.YEAR, value]);
  }

  withMonthOfYear(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.MONTH_OF_YEAR, value]);
  }

  withWeekOfWeekyear(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.WEEK_OF_WEEKYEAR, value]);
  }

  withDayOfYear(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.DAY_OF_YEAR, value]);
  }

  withDayOfMonth(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.DAY_OF_MONTH, value]);
  }

  withDayOfWeek(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.DAY_OF_WEEK, value]);
  }

  withHourOfDay(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.HOUR_OF_DAY, value]);
  }

  withMinuteOfHour(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.MINUTE_OF_HOUR, value]);
  }

  withSecondOfMinute(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.SECOND_OF_MINUTE, value]);
  }

  withMillisOfDay(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.MILLIS_OF_DAY, value]);
  }

  withMillisOfSecond(time: DateTime, value: int): DateTime {
    return fields.withFields(time, [fields.MILLIS_OF_SECOND, value]);
  }

  /** The same time of day on another date. */
  withDate(time: DateTime, year: int, month: int, day: int): DateTime {
    return fields.withFields(
      time,
      [fields.YEAR, year],
      [fields.MONTH_OF_YEAR, month],
      [fields.DAY_OF_MONTH, day],
    );
  }

  /** Another time on the same date. */
  withTime(time: DateTime, hour: int, minute: int, second: int, millis: int): DateTime {
    return fields.withFields(
      time,
      [fields.HOUR_OF_DAY, hour],
      [fields.MINUTE_OF_HOUR, minute],
      [fields.SECOND_OF_MINUTE, second],
      [fields.MILLIS_OF_SECOND, millis],
    );
  }

  /** The first moment of the same date. */
  withTimeAtStartOfDay(time: DateTime): DateTime {
    const wall = fields.wallOf(time);
    return fields.atWallTime(wall.getTime() - fields.MILLIS_OF_DAY.read(wall), time.rules);
  }

  /** One field as an object: `time.monthOfYear().asText`. */
  year(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.YEAR);
  }

  monthOfYear(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.MONTH_OF_YEAR);
  }

  weekOfWeekyear(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.WEEK_OF_WEEKYEAR);
  }

  dayOfYear(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.DAY_OF_YEAR);
  }

  dayOfMonth(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.DAY_OF_MONTH);
  }

  dayOfWeek(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.DAY_OF_WEEK);
  }

  hourOfDay(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.HOUR_OF_DAY);
  }

  minuteOfHour(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.MINUTE_OF_HOUR);
  }

  secondOfMinute(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.SECOND_OF_MINUTE);
  }

  millisOfDay(time: DateTime): JodaProperty {
    return new JodaProperty(time, fields.MILLIS_OF_DAY);
  }
}
