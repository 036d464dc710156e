import { type SiteConfig, builtinClassName } from '@samovar/config';
import { ComponentProperties } from './properties';

export interface CookieDefaults {
  readonly domain: string | null;
  readonly path: string | null;
  readonly isSecure: boolean;
}

/** The `init` keys of the site's CookieApplication. */
export function cookieDefaultsOf({ applications }: SiteConfig): CookieDefaults {
  const configured = applications.find((each) => builtinClassName(each.class) === 'CookieApplication');
  const properties = new ComponentProperties(configured?.init ?? new Map());
  return {
    domain: properties.getString('domain') || null,
    path: properties.getString('path') || null,
    isSecure: properties.getBoolean('isSecure', false),
  };
}
