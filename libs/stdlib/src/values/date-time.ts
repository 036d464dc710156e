import type { long } from '@samovar/sdk';
import type { Zone } from '../dates/zone';

/**
 * Joda-Time's instant in a time zone. It is never changed: a method that moves it gives another. It prints in
 * the ISO form, `2000-07-05T14:30:00.000Z`, until a template sets a date format or a locale.
 * @teaName org.joda.time.DateTime
 */
export class DateTime extends Date {
  /** @internal */
  readonly rules: Zone;

  constructor(instant: number, rules: Zone) {
    super(instant);
    this.rules = rules;
  }

  /** Milliseconds since 1970 began in UTC. */
  get millis(): long {
    return BigInt(this.getTime());
  }
}

/**
 * Joda-Time's time zone.
 * @teaName org.joda.time.DateTimeZone
 */
export class JodaZone {
  /** @internal */
  readonly rules: Zone;

  constructor(rules: Zone) {
    this.rules = rules;
  }

  /** The id, such as `Europe/Paris`. */
  getID(): string {
    return this.rules.id;
  }

  /** Whether `other` is a zone with the same id. */
  equals(other: unknown): boolean {
    return other instanceof JodaZone && other.getID() === this.getID();
  }

  /** The id. */
  toString(): string {
    return this.getID();
  }
}
