/**
 * A language and a country, which choose the names and symbols in dates and numbers.
 * @teaName java.util.Locale
 */
export class Locale {
  /** The language code, in lower case: `fr`. */
  readonly language: string;
  /** The country code, in upper case: `CA`. May be empty. */
  readonly country: string;
  /** A further distinction that does not affect formats. Usually empty. */
  readonly variant: string;

  constructor(language: string, country = '', variant = '') {
    this.language = language.toLowerCase();
    this.country = country.toUpperCase();
    this.variant = variant;
  }

  /** Whether `other` is a locale with the same codes. */
  equals(other: unknown): boolean {
    return other instanceof Locale && other.toString() === this.toString();
  }

  /** The codes joined by underscores: `fr_CA`. */
  toString(): string {
    if (this.variant) return `${this.language}_${this.country}_${this.variant}`;
    return this.country ? `${this.language}_${this.country}` : this.language;
  }
}

/** The BCP 47 tag under which Intl has data for a locale. One that it does not know is English. */
export function languageTag({ language, country }: Locale): string {
  if (!/^[a-z]{2,3}$/.test(language)) return 'en';
  return /^([A-Z]{2}|\d{3})$/.test(country) ? `${language}-${country}` : language;
}

/** Reads `fr`, `fr_CA` or `fr-CA`. */
export function requireLocale(text: string): Locale {
  const match = /^([a-z]{2,3})(?:[-_]([a-z]{2}|\d{3})(?:[-_](\w+))?)?$/i.exec(text);
  if (!match?.[1]) throw new Error(`unknown locale ${JSON.stringify(text)}: write it like en_US or fr-CA`);
  return new Locale(match[1], match[2], match[3]);
}

export function machineLocale(): Locale {
  const { language, region } = new Intl.Locale(new Intl.NumberFormat().resolvedOptions().locale);
  return language ? new Locale(language, region) : new Locale('en', 'US');
}

let available: readonly Locale[] | undefined;

/** Each two-letter language that Intl has data for, alone and with its likeliest country. */
export function availableLocales(): readonly Locale[] {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  available ??= Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)))
    .map((tag) => new Intl.Locale(tag).maximize())
    .flatMap(({ language, region }) => [new Locale(language), new Locale(language, region)]);
  return available;
}
