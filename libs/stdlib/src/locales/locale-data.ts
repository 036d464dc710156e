import { type Currency, type NumberPattern, parseNumberPattern } from '../numbers/pattern';
import { memoize } from '../support/memoize';
import { currencyOf } from './currencies';
import { type Locale, languageTag } from './locale';

export interface Names {
  readonly short: readonly string[];
  readonly long: readonly string[];
}

export interface Separators {
  readonly group: string;
  readonly decimal: string;
}

type DatePart = 'month' | 'weekday' | 'dayPeriod' | 'era';

/**
 * A date whose day, month and time fields have one digit, so that formatting it shows which a locale pads.
 */
const SAMPLE_INSTANT = Date.UTC(2001, 1, 3, 4, 5, 6);

/** One locale's names and symbols. Intl is slow to ask, so each is read once, when first needed. */
export class LocaleData {
  /**
   * The language tags to try. The last is English, so that an unknown language does not fall back to the
   * machine's.
   */
  readonly tags: string[];
  /** Parses a number pattern, with this locale's currency. */
  readonly numberPattern: (pattern: string) => NumberPattern = memoize((pattern) =>
    parseNumberPattern(pattern, () => this.currency()),
  );
  #currency?: Currency;
  #months?: Names;
  #monthsAlone?: Names;
  #weekdays?: Names;
  #halfDays?: readonly string[];
  #eras?: readonly string[];
  #datePattern?: string;
  #separators?: Separators;
  #languageNames?: Intl.DisplayNames;
  #countryNames?: Intl.DisplayNames;

  constructor(readonly tag: string) {
    this.tags = [tag, 'en'];
  }

  /** January first. */
  get months(): Names {
    return (this.#months ??= this.names('month', 12, (index) => Date.UTC(2001, index, 15)));
  }

  /** The months as they stand without a day, where Russian has `январь` for `января`. */
  get monthsAlone(): Names {
    const read = (month: 'short' | 'long'): string[] => {
      const format = this.dateFormat({ month });
      return Array.from({ length: 12 }, (_, index) => format.format(Date.UTC(2001, index, 15)));
    };
    return (this.#monthsAlone ??= { short: read('short'), long: read('long') });
  }

  /** Sunday first. */
  get weekdays(): Names {
    return (this.#weekdays ??= this.names('weekday', 7, (index) => Date.UTC(2001, 0, 7 + index)));
  }

  /** Morning, then afternoon. */
  get halfDays(): readonly string[] {
    const instants = [Date.UTC(2001, 0, 1, 9), Date.UTC(2001, 0, 1, 15)];
    return (this.#halfDays ??= this.parts('dayPeriod', { hour: 'numeric', hour12: true }, instants));
  }

  /** Before, then in, the common era. */
  get eras(): readonly string[] {
    return (this.#eras ??= this.parts('era', { era: 'short', year: 'numeric' }, [Date.UTC(-1, 0), 0]));
  }

  /** The locale's long date and time, as a `dateFormat` pattern. */
  get datePattern(): string {
    if (this.#datePattern === undefined) {
      const format = this.dateFormat({ dateStyle: 'long', timeStyle: 'long' });
      const hour = format.resolvedOptions().hour12 ? 'h' : 'H';
      const parts = format.formatToParts(SAMPLE_INSTANT);
      this.#datePattern = parts.map((part) => patternOf(part, hour)).join('');
    }
    return this.#datePattern;
  }

  get separators(): Separators {
    if (!this.#separators) {
      const parts = new Intl.NumberFormat(this.tags, { numberingSystem: 'latn' }).formatToParts(1234567.5);
      this.#separators = { group: partOf(parts, 'group'), decimal: partOf(parts, 'decimal') };
    }
    return this.#separators;
  }

  /** What this locale calls the language, and perhaps country, of a tag. */
  nameOfLanguage(tag: string): string {
    this.#languageNames ??= new Intl.DisplayNames(this.tags, {
      type: 'language',
      languageDisplay: 'standard',
    });
    return this.#languageNames.of(tag) ?? tag;
  }

  /** What this locale calls a country. A code that is none is given back. */
  nameOfCountry(code: string): string {
    this.#countryNames ??= new Intl.DisplayNames(this.tags, { type: 'region' });
    return (/^([A-Z]{2}|\d{3})$/.test(code) && this.#countryNames.of(code)) || code;
  }

  private currency(): Currency {
    if (this.#currency) return this.#currency;
    const code = currencyOf(this.tag.split('-')[1] ?? '');
    const parts = new Intl.NumberFormat(this.tags, { style: 'currency', currency: code }).formatToParts(1);
    return (this.#currency = { code, symbol: partOf(parts, 'currency') });
  }

  /** Names as they stand in a full date: many languages inflect them there. */
  private names(part: 'month' | 'weekday', count: number, instant: (index: number) => number): Names {
    const instants = Array.from({ length: count }, (_, index) => instant(index));
    const read = (width: 'short' | 'long'): string[] => {
      const names = this.parts(
        part,
        { year: 'numeric', month: 'long', day: 'numeric', [part]: width },
        instants,
      );
      if (!/^\d+$/.test(names[0] ?? '')) return names;
      // Japanese and others write a number, and its unit as a separate part.
      const alone = this.dateFormat({ [part]: width });
      return instants.map((each) => alone.format(each));
    };
    return { short: read('short'), long: read('long') };
  }

  private parts(part: DatePart, options: Intl.DateTimeFormatOptions, instants: number[]): string[] {
    const format = this.dateFormat(options);
    return instants.map((instant) => partOf(format.formatToParts(instant), part));
  }

  private dateFormat(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    const fixed = { timeZone: 'UTC', calendar: 'gregory', numberingSystem: 'latn' };
    return new Intl.DateTimeFormat(this.tags, { ...options, ...fixed });
  }
}

const dataByTag = memoize((tag) => new LocaleData(tag));

export function localeData(locale: Locale): LocaleData {
  return dataByTag(languageTag(locale));
}

/** The text of one part of what Intl formatted. */
export function partOf(parts: readonly { type: string; value: string }[], type: string): string {
  return parts.find((part) => part.type === type)?.value ?? '';
}

function patternOf({ type, value }: Intl.DateTimeFormatPart, hourLetter: string): string {
  switch (type) {
    case 'era':
      return 'G';
    case 'year':
      return 'y';
    case 'month':
      return /^\d+$/.test(value) ? 'M'.repeat(value.length) : 'MMMM';
    case 'day':
      return 'd'.repeat(value.length);
    case 'hour':
      return hourLetter.repeat(value.length);
    case 'minute':
      return 'm'.repeat(value.length);
    case 'second':
      return 's'.repeat(value.length);
    case 'dayPeriod':
      return 'a';
    case 'timeZoneName':
      return 'z';
    default:
      // Newer locale data has a narrow space before AM and PM, where Tea has a plain one.
      return value
        .replaceAll('\u202f', ' ')
        .replaceAll("'", "''")
        .replace(/\p{LC}[\p{LC}']*/gu, "'$&'");
  }
}
