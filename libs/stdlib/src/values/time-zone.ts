import type { Zone } from '../dates/zone';

/**
 * A time zone.
 * @teaName java.util.TimeZone
 */
export class TimeZone {
  /** @internal */
  readonly id: string;
  /**
   * A function, so that listing every zone does not load the rules of each.
   * @internal
   */
  readonly rules: () => Zone;

  constructor(id: string, rules: () => Zone) {
    this.id = id;
    this.rules = rules;
  }

  /** Whether `other` is a time zone with the same id. */
  equals(other: unknown): boolean {
    return other instanceof TimeZone && other.id === this.id;
  }

  /** The id. */
  toString(): string {
    return this.id;
  }
}
