import { compare } from '@samovar/runtime';
import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';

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

  private wall(date: Date): Date {
    return this.environment.zone.wallAt(date.getTime());
  }
}
