import type { DateTexts, Provider } from '@samovar/runtime';
import { isoText } from './dates/date-time-fields';
import { printingFormatter } from './dates/format';
import { Environment, type StandardLibraryOptions } from './environment';
import { Locale } from './locales/locale';
import { localeData } from './locales/locale-data';
import * as builtIns from './providers';
import { DateTime } from './values/date-time';

export interface StandardLibrary {
  /** By provider id. */
  readonly providers: ReadonlyMap<string, Provider>;
  readonly dates: DateTexts;
}

const JAVA_DATE_PATTERN = 'EEE MMM dd HH:mm:ss z y';
const JAVA_DATE_LOCALE = new Locale('en', 'US');

/** Makes the library for one process. Throws if the zone or locale is unknown. */
export function createStandardLibrary(options: StandardLibraryOptions = {}): StandardLibrary {
  const environment = new Environment(options);
  const providers = new Map<string, Provider>();
  for (const [name, Group] of Object.entries(builtIns)) {
    providers.set(`builtin:${name}`, (render) => new Group(render, environment));
  }
  return { providers, dates: dateTexts(environment) };
}

function dateTexts(environment: Environment): DateTexts {
  return {
    initial: {
      format(date) {
        if (date instanceof DateTime) return isoText(date);
        const { zone, localeData } = environment;
        return printingFormatter(localeData.datePattern)(date, zone, localeData);
      },
    },
    plain: {
      format: (date) =>
        date instanceof DateTime
          ? isoText(date)
          : printingFormatter(JAVA_DATE_PATTERN)(date, environment.zone, localeData(JAVA_DATE_LOCALE)),
    },
  };
}
