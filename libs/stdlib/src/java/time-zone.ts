import { Fault, type TeaArray } from '@samovar/runtime';
import type { int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { stringArray } from '../collections/arrays';
import { DAY, checkInstant } from '../dates/calendar';
import { OffsetZone, type Zone, findZone, offsetText, requireZone, toOffset } from '../dates/zone';
import type { Locale } from '../locales/locale';
import { localeData } from '../locales/locale-data';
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

const NAME_WIDTHS = ['short', 'long'] as const;

/** An instant of this year in the other season than that of standard time. */
function summerInstant(zone: Zone): number {
  const standard = zone.standardInstant();
  return standard + (new Date(standard).getUTCMonth() === 0 ? 182 : -182) * DAY;
}

/** @staticsOf java.util.TimeZone */
export class TimeZoneStatics extends BuiltIns {
  /** The style of an abbreviated name. */
  readonly SHORT: int = 0;
  /** The style of a full name. */
  readonly LONG: int = 1;

  /** The ids of the zones that this server knows. */
  getAvailableIDs(): TeaArray<string> {
    return stringArray(new Set([...Intl.supportedValuesOf('timeZone'), 'UTC']), this.budget);
  }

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

  /** The long name of its standard time, by default in the server's locale. */
  getDisplayName(zone: TimeZone, locale?: Locale): string {
    return this.nameInStyle(zone, false, NAME_WIDTHS.indexOf('long'), locale);
  }

  /**
   * The name of its summer or standard time, in the style `TimeZone.SHORT` or `TimeZone.LONG`.
   * @name getDisplayName
   */
  nameInStyle(zone: TimeZone, summer: boolean, style: int, locale?: Locale): string {
    const width = NAME_WIDTHS[style];
    if (!width) throw new Fault(`${style} is neither TimeZone.SHORT nor TimeZone.LONG`, { kind: 'argument' });
    const rules = zone.rules();
    const instant = summer ? summerInstant(rules) : rules.standardInstant();
    return rules.nameAt(instant, width, localeData(locale ?? this.environment.locale));
  }

  /** The milliseconds that summer time adds this year. */
  getDSTSavings(zone: TimeZone): int {
    const rules = zone.rules();
    return rules.offsetAt(summerInstant(rules)) - this.getRawOffset(zone);
  }

  /** Whether it has summer time this year. */
  useDaylightTime(zone: TimeZone): boolean {
    return this.getDSTSavings(zone) !== 0;
  }

  /** As `useDaylightTime`. */
  observesDaylightTime(zone: TimeZone): boolean {
    return this.useDaylightTime(zone);
  }

  /** Whether its clocks are ahead, at `date`, of where they stand in that year's winter. */
  inDaylightTime(zone: TimeZone, date: Date): boolean {
    const rules = zone.rules();
    const offsetIn = (month: number): number => rules.offsetAt(new Date(date).setUTCMonth(month, 15));
    return rules.offsetAt(checkInstant(date.getTime())) > Math.min(offsetIn(0), offsetIn(6));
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
