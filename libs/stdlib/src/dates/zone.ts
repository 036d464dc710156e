import { Fault } from '@samovar/runtime';
import { LRUCache } from 'lru-cache';
import { type LocaleData, partOf } from '../locales/locale-data';
import { memoize } from '../support/memoize';
import { quote } from '../support/messages';
import { checkInstant, DAY, HOUR, MINUTE, SECOND } from './calendar';

export type NameWidth = 'short' | 'long';

/** The rules of a time zone. Instants and offsets are in milliseconds. */
export abstract class Zone {
  constructor(readonly id: string) {}

  abstract offsetAt(instant: number): number;

  abstract nameAt(instant: number, width: NameWidth, locale: LocaleData): string;

  /** What clocks here show at `instant`, to be read with the `getUTC` methods. */
  wallAt(instant: number): Date {
    return new Date(instant + this.offsetAt(checkInstant(instant)));
  }

  /** A wall time that a clock change skips moves forward; one that it repeats is the later of the two. */
  instantOf(wall: number): number {
    const after = this.offsetAt(checkInstant(wall) + DAY);
    return wall - (this.offsetAt(wall - after) === after ? after : this.offsetAt(wall - DAY));
  }

  /** The middles of this year's January and July: one instant in each season. */
  protected seasons(): [number, number] {
    const year = new Date().getUTCFullYear();
    return [Date.UTC(year, 0, 15), Date.UTC(year, 6, 15)];
  }

  /** An instant of this year at which summer time is not in force. */
  standardInstant(): number {
    const [january, july] = this.seasons();
    return this.offsetAt(january) <= this.offsetAt(july) ? january : july;
  }
}

export class OffsetZone extends Zone {
  constructor(
    id: string,
    private readonly offset: number,
  ) {
    super(id);
  }

  offsetAt(): number {
    return this.offset;
  }

  nameAt(): string {
    return this.id;
  }
}

/** Intl knows a zone's abbreviation only in locales that use it, so several are asked. */
const ABBREVIATING_LOCALES = [
  'en-US',
  'en-GB',
  'en-CA',
  'en-AU',
  'en-IN',
  'en-ZA',
  'en-SG',
  'en-HK',
  'ja-JP',
];

const REMEMBERED_DAYS = 2000;

/** A zone of the IANA database, as Intl has it. */
class NamedZone extends Zone {
  private readonly offsets: Intl.DateTimeFormat;
  /** The offset at the start of each day that was asked for. It is emptied when it is full. */
  private readonly offsetByDay = new Map<number, number>();
  private readonly names = new LRUCache<string, string>({ max: 100 });

  constructor(id: string) {
    super(id);
    this.offsets = new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset' });
  }

  get canonicalId(): string {
    return this.offsets.resolvedOptions().timeZone;
  }

  offsetAt(instant: number): number {
    if (this.id === 'UTC') return 0;
    const day = Math.floor(instant / DAY);
    const offset = this.offsetAtStartOf(day);
    return offset === this.offsetAtStartOf(day + 1) ? offset : this.readOffset(instant);
  }

  nameAt(instant: number, width: NameWidth, locale: LocaleData): string {
    const offset = this.offsetAt(instant);
    const key = `${locale.tag} ${width} ${offset}`;
    let name = this.names.get(key);
    if (name === undefined) {
      // Intl has no names for times before 1970, so today's name for the same offset comes first.
      const sample = this.seasons().find((each) => this.offsetAt(each) === offset) ?? instant;
      name = this.readName(sample, width, locale) ?? offsetText(offset, ':');
      this.names.set(key, name);
    }
    return name;
  }

  private offsetAtStartOf(day: number): number {
    let offset = this.offsetByDay.get(day);
    if (offset === undefined) {
      if (this.offsetByDay.size >= REMEMBERED_DAYS) this.offsetByDay.clear();
      this.offsetByDay.set(day, (offset = this.readOffset(day * DAY)));
    }
    return offset;
  }

  private readOffset(instant: number): number {
    const match = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.offsets.format(instant));
    return match ? toOffset(match[1], match[2], match[3], match[4]) : 0;
  }

  private readName(instant: number, width: NameWidth, locale: LocaleData): string | undefined {
    for (const tags of [locale.tags, ...(width === 'short' ? ABBREVIATING_LOCALES : [])]) {
      const format = new Intl.DateTimeFormat(tags, { timeZone: this.id, timeZoneName: width });
      const name = partOf(format.formatToParts(instant), 'timeZoneName');
      if (!/\p{Nd}/u.test(name)) return name;
    }
    return undefined;
  }
}

/** Intl also takes `PST`, `IST` and the like, which are ambiguous and not in the IANA database. */
const THREE_LETTER_IDS = new Set('CET EET EST GMT HST MET MST PRC ROC ROK UCT UTC WET'.split(' '));

const zoneById = memoize((id): Zone | 'unknown' => {
  const offset = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/.exec(id);
  if (offset) {
    const milliseconds = toOffset(offset[1], offset[2], offset[3]);
    return milliseconds === 0
      ? new NamedZone('UTC')
      : new OffsetZone(offsetText(milliseconds, ':'), milliseconds);
  }
  if (id === 'GMT') return new OffsetZone(id, 0);
  if (!/^[A-Z][\w+-]*(\/[A-Z][\w+-]*)*$/.test(id) || (id.length === 3 && !THREE_LETTER_IDS.has(id)))
    return 'unknown';
  try {
    const zone = new NamedZone(id);
    const isMiscased = zone.canonicalId !== id && zone.canonicalId.toLowerCase() === id.toLowerCase();
    return isMiscased ? 'unknown' : zone;
  } catch {
    return 'unknown';
  }
});

/** Takes an IANA id or alias, or an offset such as `+02:00`. */
export function findZone(id: string): Zone | undefined {
  const zone = zoneById(id);
  return zone === 'unknown' ? undefined : zone;
}

export function requireZone(id: string): Zone {
  const zone = findZone(id);
  if (zone) return zone;
  throw new Fault(
    `unknown time zone ${quote(id)}: use an id such as Europe/Paris, or an offset such as +02:00`,
  );
}

export function machineZone(): Zone {
  return findZone(new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC') ?? requireZone('UTC');
}

/** The milliseconds in an offset, from the texts of its parts. */
export function toOffset(sign = '+', hours = '0', minutes = '0', seconds = '0'): number {
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  return sign === '-' ? 0 - size : size;
}

/** `+0200`, or `+02:00` with a colon as the separator. */
export function offsetText(offset: number, separator: string): string {
  const minutes = Math.floor(Math.abs(offset) / MINUTE);
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return (offset < 0 ? '-' : '+') + twoDigits(Math.floor(minutes / 60)) + separator + twoDigits(minutes % 60);
}
