import { Fault } from '@samovar/runtime';
import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { HOUR, MINUTE, SECOND } from '../dates/calendar';
import {
  DAY_OF_MONTH,
  MILLIS_OF_SECOND,
  MINUTE_OF_HOUR,
  HOUR_OF_DAY,
  MONTH_OF_YEAR,
  SECOND_OF_MINUTE,
  WEEK_OF_WEEKYEAR,
  YEAR,
  atWallTime,
  dateTimeAt,
  isoText,
  plusField,
  wallOf,
  withFields,
} from '../dates/date-time-fields';
import { printingFormatter } from '../dates/format';
import { requireZone } from '../dates/zone';
import type { Locale } from '../locales/locale';
import { localeData } from '../locales/locale-data';
import { quote } from '../support/messages';
import { type DateTime, JodaZone } from '../values/date-time';

const ISO_DATE_TIME =
  /^(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?(?:T(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d{1,9}))?)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

function instantOf(time: DateTime | long | null): number {
  return typeof time === 'bigint' ? Number(time) : (time?.getTime() ?? Date.now());
}

/** @membersOf org.joda.time.DateTime */
export class DateTimeMembers extends BuiltIns {
  /** Moves through the calendar, keeping the time of day. A day that the new month lacks becomes its last. */
  plusYears(time: DateTime, count: int): DateTime {
    return plusField(time, YEAR, count);
  }

  plusMonths(time: DateTime, count: int): DateTime {
    return plusField(time, MONTH_OF_YEAR, count);
  }

  plusWeeks(time: DateTime, count: int): DateTime {
    return plusField(time, WEEK_OF_WEEKYEAR, count);
  }

  plusDays(time: DateTime, count: int): DateTime {
    return plusField(time, DAY_OF_MONTH, count);
  }

  /** Moves by a length of time, whatever the clocks do. */
  plusHours(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() + count * HOUR, time.rules);
  }

  plusMinutes(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() + count * MINUTE, time.rules);
  }

  plusSeconds(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() + count * SECOND, time.rules);
  }

  plusMillis(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() + count, time.rules);
  }

  plus(time: DateTime, millis: long): DateTime {
    return this.withMillis(time, time.millis + millis);
  }

  /** As `plusYears`, backwards. */
  minusYears(time: DateTime, count: int): DateTime {
    return plusField(time, YEAR, -count);
  }

  minusMonths(time: DateTime, count: int): DateTime {
    return plusField(time, MONTH_OF_YEAR, -count);
  }

  minusWeeks(time: DateTime, count: int): DateTime {
    return plusField(time, WEEK_OF_WEEKYEAR, -count);
  }

  minusDays(time: DateTime, count: int): DateTime {
    return plusField(time, DAY_OF_MONTH, -count);
  }

  /** As `plusHours`, backwards. */
  minusHours(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() - count * HOUR, time.rules);
  }

  minusMinutes(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() - count * MINUTE, time.rules);
  }

  minusSeconds(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() - count * SECOND, time.rules);
  }

  minusMillis(time: DateTime, count: int): DateTime {
    return dateTimeAt(time.getTime() - count, time.rules);
  }

  minus(time: DateTime, millis: long): DateTime {
    return this.withMillis(time, time.millis - millis);
  }

  /** Whether this is the earlier. Null stands for now. */
  isBefore(time: DateTime, other: DateTime | null): boolean;
  isBefore(time: DateTime, millis: long): boolean;
  isBefore(time: DateTime, other: DateTime | long | null): boolean {
    return time.getTime() < instantOf(other);
  }

  isBeforeNow(time: DateTime): boolean {
    return this.isBefore(time, null);
  }

  /** Whether this is the later. Null stands for now. */
  isAfter(time: DateTime, other: DateTime | null): boolean;
  isAfter(time: DateTime, millis: long): boolean;
  isAfter(time: DateTime, other: DateTime | long | null): boolean {
    return time.getTime() > instantOf(other);
  }

  isAfterNow(time: DateTime): boolean {
    return this.isAfter(time, null);
  }

  /** Whether this is the same instant. Null stands for now. */
  isEqual(time: DateTime, other: DateTime | null): boolean;
  isEqual(time: DateTime, millis: long): boolean;
  isEqual(time: DateTime, other: DateTime | long | null): boolean {
    return time.getTime() === instantOf(other);
  }

  /** Another instant, in the same zone. */
  withMillis(time: DateTime, millis: long): DateTime {
    return dateTimeAt(Number(millis), time.rules);
  }

  /** The zone in which its fields are read. */
  getZone(time: DateTime): JodaZone {
    return new JodaZone(time.rules);
  }

  /** The same instant in another zone. Null is the server's. */
  withZone(time: DateTime, zone: JodaZone | null): DateTime {
    return dateTimeAt(time.getTime(), zone?.rules ?? this.environment.zone);
  }

  /** The moment at which clocks in another zone show the same. */
  withZoneRetainFields(time: DateTime, zone: JodaZone | null): DateTime {
    return atWallTime(wallOf(time).getTime(), zone?.rules ?? this.environment.zone);
  }

  /** As `withZone`, or with no zone the same value. */
  toDateTime(time: DateTime, zone?: JodaZone | null): DateTime {
    return zone === undefined ? time : this.withZone(time, zone);
  }

  /** The same instant as a plain date. */
  toDate(time: DateTime): Date {
    return new Date(time.getTime());
  }

  /**
   * The text by a pattern of `dateFormat`, in its own zone. A null pattern gives the ISO form.
   * @name toString
   */
  format(time: DateTime, pattern: string | null, locale?: Locale | null): string {
    if (pattern === null) return isoText(time);
    this.budget.tick(pattern.length);
    return printingFormatter(pattern)(time, time.rules, localeData(locale ?? this.environment.locale));
  }
}

/** @staticsOf org.joda.time.DateTime */
export class DateTimeStatics extends BuiltIns {
  /** Now, by default in the server's zone. */
  now(zone?: JodaZone): DateTime {
    return dateTimeAt(Date.now(), zone?.rules ?? this.environment.zone);
  }

  /** Reads the ISO form, or its beginning: `2000-07-05T14:30+02:00`. With no offset it is in the server's zone. */
  parse(text: string): DateTime {
    const match = ISO_DATE_TIME.exec(text);
    if (!match) throw new Fault(`${quote(text)} is not a date in the ISO form`, { kind: 'argument' });
    const [, year, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = '', offset] = match;
    const utc = requireZone('UTC');
    const wall = withFields(
      dateTimeAt(0, utc),
      [YEAR, Number(year)],
      [MONTH_OF_YEAR, Number(month)],
      [DAY_OF_MONTH, Number(day)],
      [HOUR_OF_DAY, Number(hour)],
      [MINUTE_OF_HOUR, Number(minute)],
      [SECOND_OF_MINUTE, Number(second)],
      [MILLIS_OF_SECOND, Number(fraction.padEnd(3, '0').slice(0, 3))],
    );
    const zone = offset === undefined ? this.environment.zone : offset === 'Z' ? utc : requireZone(offset);
    return atWallTime(wall.getTime(), zone);
  }
}
