import type { LocaleData } from '../locales/locale-data';
import { memoize } from '../support/memoize';
import { DAY, type Fields, isInstant, wallTime } from './calendar';
import { type PatternField, readDatePattern } from './pattern';
import { DateScanner } from './scanner';
import type { Zone } from './zone';

/** The slot of `Parsed` that each of SimpleDateFormat's letters fills. */
const SLOTS = new Map(
  Object.entries({
    G: 'era',
    y: 'year',
    Y: 'year',
    M: 'month',
    L: 'month',
    w: 'weekOfYear',
    W: 'weekOfMonth',
    F: 'weekdayInMonth',
    D: 'dayOfYear',
    d: 'day',
    E: 'weekday',
    u: 'weekday',
    a: 'halfDay',
    H: 'hour',
    k: 'hour',
    K: 'hourInHalfDay',
    h: 'hourInHalfDay',
    m: 'minute',
    s: 'second',
    S: 'millisecond',
    z: 'offset',
    Z: 'offset',
    X: 'offset',
  } as const),
);

type Slot = typeof SLOTS extends Map<string, infer Name> ? Name : never;
type Parsed = Partial<Record<Slot, number>> & { hasShortYear?: boolean };

const YEARS_AHEAD = 20;

const partsOf = memoize((pattern) => readDatePattern(pattern, SLOTS));

/** Reads a date as a lenient SimpleDateFormat does; null if the text does not fit. A bad pattern faults. */
export function parseDate(text: string, pattern: string, zone: Zone, locale: LocaleData): Date | null {
  const scanner = new DateScanner(text);
  const parsed: Parsed = {};
  const parts = partsOf(pattern);
  for (const [index, part] of parts.entries()) {
    if (typeof part === 'string') {
      if (scanner.literal(part)) continue;
      return null;
    }
    scanner.skipBlanks();
    const start = scanner.position;
    const next = parts[index + 1];
    const width = typeof next === 'object' && isNumeric(next) ? part.count : Infinity;
    const value = isNumeric(part) ? readNumber(scanner, part, width) : readName(scanner, part, locale);
    if (value === undefined) return null;
    parsed[part.meaning] = value;
    if (part.meaning === 'year')
      parsed.hasShortYear = part.count <= 2 && scanner.position - start === 2 && value >= 0;
  }
  const wall = parsed.hasShortYear ? wallInNearCentury(parsed) : wallOf(parsed);
  if (!isInstant(wall)) return null;
  return new Date(parsed.offset === undefined ? zone.instantOf(wall) : wall - parsed.offset);
}

function isNumeric({ letter, count }: PatternField): boolean {
  return 'ML'.includes(letter) ? count < 3 : !'GEazZX'.includes(letter);
}

function readNumber(scanner: DateScanner, { letter }: PatternField, width: number): number | undefined {
  const value = scanner.number(width);
  const meansZero =
    (letter === 'k' && value === 24) || (letter === 'h' && value === 12) || (letter === 'u' && value === 7);
  return meansZero ? 0 : value;
}

function readName(scanner: DateScanner, { letter }: PatternField, locale: LocaleData): number | undefined {
  switch (letter) {
    case 'G':
      return scanner.name(locale.eras);
    case 'E':
      return scanner.name(locale.weekdays.long, locale.weekdays.short);
    case 'a':
      return scanner.name(locale.halfDays);
    case 'M':
    case 'L': {
      const { months } = locale;
      const monthsAlone = letter === 'L' ? locale.monthsAlone : months;
      const index = scanner.name(months.long, months.short, monthsAlone.long, monthsAlone.short);
      return index === undefined ? undefined : index + 1;
    }
    default:
      return scanner.zoneOffset();
  }
}

/** A two-digit year falls between 80 years ago and 20 years ahead. */
function wallInNearCentury(parsed: Parsed): number {
  const limit = new Date();
  limit.setUTCFullYear(limit.getUTCFullYear() + YEARS_AHEAD);
  const year = Math.floor(limit.getUTCFullYear() / 100) * 100 + (parsed.year ?? 0);
  const wall = wallOf({ ...parsed, year });
  return wall < limit.getTime() ? wall : wallOf({ ...parsed, year: year - 100 });
}

function wallOf(parsed: Parsed): number {
  const { era, year = 1970, month = 1, day, dayOfYear, halfDay = 0, hourInHalfDay = 0 } = parsed;
  const fields: Fields = {
    year: era === 0 ? 1 - year : year,
    month: day === undefined && dayOfYear !== undefined ? 1 : month,
    day: day ?? dayOfYear ?? 1,
    hour: parsed.hour ?? halfDay * 12 + hourInHalfDay,
    minute: parsed.minute ?? 0,
    second: parsed.second ?? 0,
    millisecond: parsed.millisecond ?? 0,
  };
  const wall = wallTime(fields);
  return day === undefined && dayOfYear === undefined ? wall + daysByWeek(parsed, fields) * DAY : wall;
}

/** How far after `first`, the first of a month, the week and weekday fields point. */
function daysByWeek({ weekday, weekOfYear, weekOfMonth, weekdayInMonth }: Parsed, first: Fields): number {
  const firstWeekday = new Date(
    wallTime({ ...first, hour: 0, minute: 0, second: 0, millisecond: 0 }),
  ).getUTCDay();
  const week = weekOfMonth ?? (first.month === 1 ? weekOfYear : undefined);
  if (week !== undefined) return (week - 1) * 7 + (weekday ?? 0) - firstWeekday;
  if (weekday === undefined && weekdayInMonth === undefined) return 0;
  return ((weekdayInMonth ?? 1) - 1) * 7 + (((weekday ?? 0) - firstWeekday + 7) % 7);
}
