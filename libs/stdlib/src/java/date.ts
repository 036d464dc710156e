import { Fault, compare } from '@samovar/runtime';
import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { MINUTE, checkInstant } from '../dates/calendar';
import { printingFormatter } from '../dates/format';
import { requireZone } from '../dates/zone';
import { Locale } from '../locales/locale';
import { localeData } from '../locales/locale-data';
import { DateTime } from '../values/date-time';

/** @membersOf java.util.Date */
export class DateMembers extends BuiltIns {
  /** Milliseconds since 1970 began in UTC. */
  getTime(date: Date): long {
    return BigInt(date.getTime());
  }

  /** Whether this date is the earlier. */
  before(date: Date, other: Date): boolean {
    return date < other;
  }

  /** Whether this date is the later. */
  after(date: Date, other: Date): boolean {
    return date > other;
  }

  /** -1, 0 or 1. */
  compareTo(date: Date, other: Date): int {
    return compare(date, other);
  }

  /** The year minus 1900. Like the other fields, it is in the server's zone. */
  getYear(date: Date): int {
    return this.wall(date).getUTCFullYear() - 1900;
  }

  /** The month; January is 0. */
  getMonth(date: Date): int {
    return this.wall(date).getUTCMonth();
  }

  /** The day of the month. */
  getDate(date: Date): int {
    return this.wall(date).getUTCDate();
  }

  /** The day of the week; Sunday is 0. */
  getDay(date: Date): int {
    return this.wall(date).getUTCDay();
  }

  /** The hour, from 0 to 23. */
  getHours(date: Date): int {
    return this.wall(date).getUTCHours();
  }

  /** The minute of the hour. */
  getMinutes(date: Date): int {
    return this.wall(date).getUTCMinutes();
  }

  /** The second of the minute. */
  getSeconds(date: Date): int {
    return this.wall(date).getUTCSeconds();
  }

  /** The minutes by which the server's zone is behind UTC at this instant. */
  getTimezoneOffset(date: Date): int {
    return (-this.environment.zone.offsetAt(checkInstant(date.getTime())) / MINUTE) | 0;
  }

  /** The text in UTC: `5 Jul 2000 14:30:00 GMT`. */
  toGMTString(date: Date): string {
    return printingFormatter("d MMM y HH:mm:ss 'GMT'")(
      date,
      requireZone('UTC'),
      localeData(new Locale('en', 'US')),
    );
  }

  /** A copy, which can be changed without changing this date. */
  clone(date: Date): Date {
    return new Date(date.getTime());
  }

  /** Changes the date itself, for everyone who holds it. */
  setTime(date: Date, millis: long): void {
    if (date instanceof DateTime) throw new Fault('a DateTime cannot be changed', { kind: 'unsupported' });
    date.setTime(checkInstant(Number(millis)));
  }

  /** Changes one field, counted as its getter counts it. A value out of range rolls over. */
  setYear(date: Date, value: int): void {
    this.setWall(date, this.wall(date).setUTCFullYear(value + 1900));
  }

  setMonth(date: Date, value: int): void {
    this.setWall(date, this.wall(date).setUTCMonth(value));
  }

  setDate(date: Date, value: int): void {
    this.setWall(date, this.wall(date).setUTCDate(value));
  }

  setHours(date: Date, value: int): void {
    this.setWall(date, this.wall(date).setUTCHours(value));
  }

  setMinutes(date: Date, value: int): void {
    this.setWall(date, this.wall(date).setUTCMinutes(value));
  }

  setSeconds(date: Date, value: int): void {
    this.setWall(date, this.wall(date).setUTCSeconds(value));
  }

  private setWall(date: Date, wall: number): void {
    this.setTime(date, BigInt(this.environment.zone.instantOf(wall)));
  }

  private wall(date: Date): Date {
    return this.environment.zone.wallAt(date.getTime());
  }
}
