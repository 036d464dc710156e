import { FragmentCache } from './caches/fragment-cache';
import { ObjectCache } from './caches/object-cache';
import { type Zone, machineZone, requireZone } from './dates/zone';
import { type Locale, machineLocale, requireLocale } from './locales/locale';
import { type LocaleData, localeData } from './locales/locale-data';

export interface StandardLibraryOptions {
  /** An IANA id such as `Europe/Paris`, or an offset. The machine's by default. */
  readonly timeZone?: string;
  /** Such as `fr_CA` or `fr-CA`. The machine's by default. */
  readonly locale?: string;
  /** How many objects `putCachedObject` keeps. */
  readonly objectCacheEntries?: number;
  /** How much memory the fragments of one release may take. */
  readonly fragmentCacheBytes?: number;
}

const DEFAULT_OBJECT_CACHE_ENTRIES = 10_000;
const DEFAULT_FRAGMENT_CACHE_BYTES = 32 * 1024 * 1024;

/** What all renders of a process share. The machine is asked for its zone and locale only when a page needs them. */
export class Environment {
  readonly objects: ObjectCache;
  readonly fragments: FragmentCache;
  #zone: Zone | undefined;
  #locale: Locale | undefined;
  #localeData: LocaleData | undefined;

  constructor({ timeZone, locale, objectCacheEntries, fragmentCacheBytes }: StandardLibraryOptions) {
    this.#zone = timeZone ? requireZone(timeZone) : undefined;
    this.#locale = locale ? requireLocale(locale) : undefined;
    this.objects = new ObjectCache(objectCacheEntries ?? DEFAULT_OBJECT_CACHE_ENTRIES);
    this.fragments = new FragmentCache(fragmentCacheBytes ?? DEFAULT_FRAGMENT_CACHE_BYTES);
  }

  get zone(): Zone {
    return (this.#zone ??= machineZone());
  }

  get locale(): Locale {
    return (this.#locale ??= machineLocale());
  }

  get localeData(): LocaleData {
    return (this.#localeData ??= localeData(this.locale));
  }
}
