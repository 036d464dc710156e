import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { checkInstant } from '../dates/calendar';
import { OffsetZone, type Zone, findZone, offsetText, requireZone, toOffset } from '../dates/zone';
import { TimeZone } from '../values/time-zone';

/** Java's own way to write an offset as a zone: `GMT+2`, `GMT-05:30`. */
function customZone(id: string): Zone | undefined {
  const match = /^GMT([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?$/.exec(id);
  const offset = match ? toOffset(match[1], match[2], match[3]) : undefined;
  return offset === undefined ? undefined : new OffsetZone(`GMT${offsetText(offset, ':')}`, offset);
}

/** The commonest of the short ids that only Java has. */
const SHORT_IDS = new Map([
  ['PST', 'America/Los_Angeles'],
  ['CST', 'America/Chicago'],
  ['IST', 'Asia/Kolkata'],
  ['JST', 'Asia/Tokyo'],
]);

const timeZoneOf = (zone: Zone): TimeZone => new TimeZone(zone.id, () => zone);

/** @staticsOf java.util.TimeZone */
export class TimeZoneStatics extends BuiltIns {
  /** The server's zone. */
  getDefault(): TimeZone {
    return timeZoneOf(this.environment.zone);
  }

  /** The zone with an IANA id, or an offset such as `GMT+2`. As in Java, an unknown id gives GMT. */
  getTimeZone(id: string): TimeZone {
    const fullId = SHORT_IDS.get(id);
    if (fullId) return new TimeZone(id, () => requireZone(fullId));
    return timeZoneOf(customZone(id) ?? findZone(this.scanned(id)) ?? requireZone('GMT'));
  }
}

/** @membersOf java.util.TimeZone */
export class TimeZoneMembers extends BuiltIns {
  /** The id, such as `Europe/Paris`. */
  getID(zone: TimeZone): string {
    return zone.id;
  }

  /** The long name of its standard time, in the server's locale. */
  getDisplayName(zone: TimeZone): string {
    const rules = zone.rules();
    return rules.nameAt(rules.standardInstant(), 'long', this.environment.localeData);
  }

  /** The milliseconds by which its standard time is ahead of UTC. */
  getRawOffset(zone: TimeZone): int {
    const rules = zone.rules();
    return rules.offsetAt(rules.standardInstant());
  }

  /** The milliseconds by which it is ahead of UTC at an instant, such as `date.time`. */
  getOffset(zone: TimeZone, millis: long): int {
    return zone.rules().offsetAt(checkInstant(Number(millis)));
  }
}
