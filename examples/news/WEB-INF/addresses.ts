import type { Application, ApplicationConfig, ApplicationRequest, Filter } from 'samovar';
import { LANGUAGES, LOCALES, type Language, languageOf } from './languages';

/** Gives each language its own addresses, and each request the locale of its address. */
export class Addresses implements Application {
  private origin = '';

  init(config: ApplicationConfig): void {
    this.origin = new URL(config.getProperties().getString('origin', '')).origin;
    config.getRoutes().filter('/*', setLocale, { notFound: true });
  }

  createContext(request: ApplicationRequest): AddressFunctions {
    return new AddressFunctions(request, this.origin);
  }
}

const setLocale: Filter = (request, response, next) => {
  response.setLocale(LOCALES[languageOf(request)]);
  return next();
};

// These are marked as queries although they wait for nothing. An unmarked function might change something, so the
// service's queries could not start before it.
class AddressFunctions {
  constructor(
    private readonly request: ApplicationRequest,
    private readonly origin: string,
  ) {}

  /** @query */
  getLanguages(): readonly Language[] {
    return LANGUAGES;
  }

  /**
   * The language of this page.
   * @query
   */
  getLanguage(): Language {
    return languageOf(this.request);
  }

  /**
   * The address of a page such as `/scores`, by default in the language of this one.
   * @query
   */
  link(path: string, language: Language = this.getLanguage()): string {
    return `/${language}${path}`;
  }

  /**
   * An address with the site's origin. That is configured, because a visitor chooses the `Host` header.
   * @query
   */
  absolute(address: string): string {
    return this.origin + address;
  }
}
