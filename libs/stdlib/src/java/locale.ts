import { BuiltIns } from '../built-ins';
import { Locale, languageTag } from '../locales/locale';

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
}

/** @membersOf java.util.Locale */
export class LocaleMembers extends BuiltIns {
  /** The language and country in the server's locale: `French (Canada)`. */
  getDisplayName(locale: Locale): string {
    return locale.language && this.environment.localeData.nameOfLanguage(languageTag(locale));
  }
}
