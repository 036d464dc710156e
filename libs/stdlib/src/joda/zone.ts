import { Fault } from '@samovar/runtime';
import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { HOUR, checkInstant } from '../dates/calendar';
import { offsetText, requireZone } from '../dates/zone';
import { type DateTime, JodaZone } from '../values/date-time';
import { TimeZone } from '../values/time-zone';

/** @staticsOf org.joda.time.DateTimeZone */
export class DateTimeZoneStatics extends BuiltIns {
  /** Coordinated Universal Time. */
  readonly UTC = new JodaZone(requireZone('UTC'));

  /** The server's zone. */
  getDefault(): JodaZone {
    return new JodaZone(this.environment.zone);
  }

  /** The zone with an IANA id, or an offset such as `+02:00`. An unknown id fails, and null is the server's. */
  forID(id: string | null): JodaZone {
    return id === null ? this.getDefault() : new JodaZone(requireZone(this.scanned(id)));
  }

  /** The zone that is always this many hours ahead of UTC. */
  forOffsetHours(hours: int): JodaZone {
    if (Math.abs(hours) > 23) throw new Fault(`no zone is ${hours} hours from UTC`, { kind: 'argument' });
    return this.forID(offsetText(hours * HOUR, ':'));
  }

  /** The same zone as a `TimeZone`. Null is the server's. */
  forTimeZone(zone: TimeZone | null): JodaZone {
    return zone ? new JodaZone(zone.rules()) : this.getDefault();
  }
}

/** @membersOf org.joda.time.DateTimeZone */
export class DateTimeZoneMembers extends BuiltIns {
  /** The milliseconds by which it is ahead of UTC at an instant. */
  getOffset(zone: JodaZone, millis: long): int;
  getOffset(zone: JodaZone, time: DateTime): int;
  getOffset(zone: JodaZone, time: DateTime | long): int {
    return zone.rules.offsetAt(checkInstant(Number(time)));
  }

  /** The same zone as a `TimeZone`. */
  toTimeZone({ rules }: JodaZone): TimeZone {
    return new TimeZone(rules.id, () => rules);
  }
}
