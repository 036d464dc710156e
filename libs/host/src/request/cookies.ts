import type { RequestCookie } from '@samovar/sdk';

/** The cookies of a header in order, repeated names included, which cookie libraries drop. */
export function parseCookies(header: string | undefined): RequestCookie[] {
  return (header ?? '').split(';').flatMap((pair) => {
    const middle = pair.indexOf('=');
    const name = pair.slice(0, Math.max(0, middle)).trim();
    const value = pair
      .slice(middle + 1)
      .trim()
      .replace(/^"(.*)"$/, '$1');
    return name === '' ? [] : [{ getName: () => name, getValue: () => value }];
  });
}
