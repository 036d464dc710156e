import { type TeaArray, teaArray } from '@samovar/runtime';
import { BuiltIns } from '../built-ins';
import { printingFormatter } from '../dates/format';
import { type Zone, requireZone } from '../dates/zone';
import { Locale, availableLocales } from '../locales/locale';
import { type LocaleData, localeData } from '../locales/locale-data';
import { DEFAULT_NUMBER_PATTERN, NumberStyle } from '../numbers/format';
import { TimeZone } from '../values/time-zone';

/**
 * Formats decide how null, numbers and dates look when they are printed, joined with `&` or
 * converted to a String. They last for the rest of the request, also in other templates. They do
 * not apply inside a printed collection, nor to `join`, `append` or `String.valueOf`.
 * @application Core
 */
export class CoreFunctions extends BuiltIns {
  private locale: Locale | null = null;
  /** The data of `locale`, once it has been needed. */
  private localeData: LocaleData | null = null;
  private dateStyle: { readonly pattern: string; readonly zone: Zone } | null = null;
  private numberStyle: NumberStyle | null = null;

  /**
   * The text that printing `value` would give.
   * @name toString
   */
  printedText(value: unknown): string {
    return this.render.text(value);
  }

  /** Sets the text that null prints as. Null restores `null`. */
  nullFormat(text: string | null): void {
    this.render.formats.nullText = text ?? this.render.formats.initialNullText;
  }

  /** The text that null prints as. */
  getNullFormat(): string {
    return this.render.formats.nullText;
  }

  /**
   * Sets how dates print: `dateFormat('d MMMM yyyy', 'Europe/Paris')`. A null pattern is the
   * locale's default. The zone is an IANA id or an offset such as `+02:00`; without one it is the server's.
   */
  dateFormat(pattern: string | null, zoneId?: string | null): void {
    const data = this.data;
    const style = {
      pattern: pattern ?? data.datePattern,
      zone: zoneId == null ? this.environment.zone : requireZone(zoneId),
    };
    this.budget.tick(style.pattern.length);
    const write = printingFormatter(style.pattern);
    this.dateStyle = style;
    this.render.formats.date = { format: (date) => write(date, style.zone, data) };
  }

  /** The date pattern in force. */
  getDateFormat(): string {
    return this.dateStyle?.pattern ?? this.data.datePattern;
  }

  /** The id of the zone in which dates print. */
  getDateFormatTimeZone(): string {
    return (this.dateStyle?.zone ?? this.environment.zone).id;
  }

  /**
   * Sets how numbers print: `numberFormat('#,##0.00')`, and optionally the texts for infinity and NaN.
   * A null pattern turns formatting off, but is `#,##0.###` once a locale or those texts are given.
   */
  numberFormat(pattern: string | null): void;
  numberFormat(pattern: string | null, infinity: string | null, nan: string | null): void;
  numberFormat(pattern: string | null, infinity?: string | null, nan?: string | null): void {
    if ((pattern ?? infinity ?? nan ?? this.locale) === null) {
      this.numberStyle = this.render.formats.number = null;
      return;
    }
    pattern ??= DEFAULT_NUMBER_PATTERN;
    this.budget.tick(pattern.length);
    this.numberStyle = this.render.formats.number = new NumberStyle(
      pattern,
      this.data,
      infinity ?? '∞',
      nan ?? 'NaN',
    );
  }

  /** The number pattern in force; null when numbers are unformatted. */
  getNumberFormat(): string | null {
    return this.numberStyle?.pattern ?? null;
  }

  /** The text for infinity; null when numbers are unformatted. */
  getNumberFormatInfinity(): string | null {
    return this.numberStyle?.infinity ?? null;
  }

  /** The text for NaN; null when numbers are unformatted. */
  getNumberFormatNaN(): string | null {
    return this.numberStyle?.nan ?? null;
  }

  /**
   * Sets the locale: `setLocale('fr', 'CA')`. The date format, its zone and the number format go
   * back to that locale's defaults, so 2024 now prints with a separator. Null clears all three.
   */
  setLocale(locale: Locale | null): void;
  setLocale(language: string | null, country: string | null, variant?: string | null): void;
  setLocale(first: Locale | string | null, country?: string | null, variant?: string | null): void {
    this.locale =
      typeof first === 'string'
        ? new Locale(this.scanned(first), this.scanned(country ?? ''), variant ?? '')
        : first;
    this.localeData = null;
    this.dateFormat(null);
    this.numberFormat(null);
  }

  /** The locale that `setLocale` set, or null. */
  getLocale(): Locale | null {
    return this.locale;
  }

  /** Each language that this server has data for, alone and with its main country. Other countries work too. */
  getAvailableLocales(): TeaArray<Locale> {
    return teaArray([...availableLocales()], 'java.util.Locale');
  }

  /** The time zones that this server knows. */
  getAvailableTimeZones(): TeaArray<TimeZone> {
    const ids = new Set([...Intl.supportedValuesOf('timeZone'), 'UTC']);
    this.budget.tick(ids.size);
    return teaArray(
      Array.from(ids, (id) => new TimeZone(id, () => requireZone(id))),
      'java.util.TimeZone',
    );
  }

  private get data(): LocaleData {
    return (this.localeData ??= this.locale ? localeData(this.locale) : this.environment.localeData);
  }
}
