import { printingFormatter } from '../dates/format';
import type { Zone } from '../dates/zone';
import type { LocaleData } from '../locales/locale-data';

/** The `dateFormat` pattern that each letter after `%t` stands for. */
const PATTERNS = new Map(
  Object.entries({
    H: 'HH',
    I: 'hh',
    k: 'H',
    l: 'h',
    M: 'mm',
    S: 'ss',
    L: 'SSS',
    N: 'SSSSSSSSS',
    p: 'a',
    z: 'Z',
    Z: 'z',
    B: 'MMMM',
    b: 'MMM',
    h: 'MMM',
    A: 'EEEE',
    a: 'EEE',
    C: 'CC',
    Y: 'YYYY',
    y: 'YY',
    j: 'DDD',
    m: 'MM',
    d: 'dd',
    e: 'd',
    R: 'HH:mm',
    T: 'HH:mm:ss',
    r: 'hh:mm:ss a',
    D: 'MM/dd/YY',
    F: 'YYYY-MM-dd',
    c: 'EEE MMM dd HH:mm:ss z YYYY',
  }),
);

export function isDateLetter(letter: string): boolean {
  return PATTERNS.has(letter) || letter === 's' || letter === 'Q';
}

/** What `%t` with this letter gives. */
export function datePart(date: Date, letter: string, zone: Zone, locale: LocaleData): string {
  const pattern = PATTERNS.get(letter);
  if (!pattern) return String(letter === 'Q' ? date.getTime() : Math.trunc(date.getTime() / 1000));
  const text = printingFormatter(pattern)(date, zone, locale);
  return letter === 'p' ? text.toLowerCase() : letter === 'r' ? text.toUpperCase() : text;
}
