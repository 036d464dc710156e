import { type TeaArray, teaArray } from '@samovar/runtime';
import { BuiltIns } from '../built-ins';
import { Locale, availableLocales, languageTag } from '../locales/locale';
import { type LocaleData, localeData } from '../locales/locale-data';

/** A language, any script, and any country. */
const LANGUAGE_TAG = /^([a-z]{2,8})(?:-[a-z]{4})?(?:-([a-z]{2}|\d{3}))?(?:-|$)/i;

/** Intl takes microseconds to find a name, where a pass of a loop takes nanoseconds. */
const NAME_TICKS = 64;

/** @staticsOf java.util.Locale */
export class LocaleStatics extends BuiltIns {
  /** No language and no country. */
  readonly ROOT = new Locale('');
  /** `en`. */
  readonly ENGLISH = new Locale('en');
  /** `fr`. */
  readonly FRENCH = new Locale('fr');
  /** `de`. */
  readonly GERMAN = new Locale('de');
  /** `it`. */
  readonly ITALIAN = new Locale('it');
  /** `ja`. */
  readonly JAPANESE = new Locale('ja');
  /** `ko`. */
  readonly KOREAN = new Locale('ko');
  /** `zh`. */
  readonly CHINESE = new Locale('zh');
  /** `zh_CN`. */
  readonly SIMPLIFIED_CHINESE = new Locale('zh', 'CN');
  /** `zh_TW`. */
  readonly TRADITIONAL_CHINESE = new Locale('zh', 'TW');
  /** `en_US`. */
  readonly US = new Locale('en', 'US');
  /** `en_GB`. */
  readonly UK = new Locale('en', 'GB');
  /** `en_CA`. */
  readonly CANADA = new Locale('en', 'CA');
  /** `fr_CA`. */
  readonly CANADA_FRENCH = new Locale('fr', 'CA');
  /** `fr_FR`. */
  readonly FRANCE = new Locale('fr', 'FR');
  /** `de_DE`. */
  readonly GERMANY = new Locale('de', 'DE');
  /** `it_IT`. */
  readonly ITALY = new Locale('it', 'IT');
  /** `ja_JP`. */
  readonly JAPAN = new Locale('ja', 'JP');
  /** `ko_KR`. */
  readonly KOREA = new Locale('ko', 'KR');
  /** `zh_CN`. */
  readonly CHINA = new Locale('zh', 'CN');
  /** `zh_CN`. */
  readonly PRC = new Locale('zh', 'CN');
  /** `zh_TW`. */
  readonly TAIWAN = new Locale('zh', 'TW');

  /** The server's locale. */
  getDefault(): Locale {
    return this.environment.locale;
  }

  /** The language and country of a tag such as `fr-CA`; `ROOT` if it is malformed. */
  forLanguageTag(tag: string): Locale {
    const [, language = '', country] = LANGUAGE_TAG.exec(tag) ?? [];
    return new Locale(language === 'und' ? '' : language, country);
  }

  /** As the function `getAvailableLocales`. */
  getAvailableLocales(): TeaArray<Locale> {
    this.budget.tick(availableLocales().length);
    return teaArray([...availableLocales()], 'java.util.Locale');
  }
}

/** @membersOf java.util.Locale */
export class LocaleMembers extends BuiltIns {
  /** The language and country, by default in the server's locale: `French (Canada)`. */
  getDisplayName(locale: Locale, inLocale?: Locale): string {
    if (!locale.language) return this.getDisplayCountry(locale, inLocale);
    return this.names(inLocale).nameOfLanguage(languageTag(locale));
  }

  /** The name of the language alone. */
  getDisplayLanguage({ language }: Locale, inLocale?: Locale): string {
    return /^[a-z]{2,3}$/.test(language) ? this.names(inLocale).nameOfLanguage(language) : language;
  }

  /** The name of the country alone. */
  getDisplayCountry({ country }: Locale, inLocale?: Locale): string {
    return this.names(inLocale).nameOfCountry(country);
  }

  /** The language and country as HTML's `lang` takes them: `fr-CA`. */
  toLanguageTag({ language, country }: Locale): string {
    return [language || 'und', country].filter(Boolean).join('-');
  }

  private names(locale = this.environment.locale): LocaleData {
    this.budget.tick(NAME_TICKS);
    return localeData(locale);
  }
}
