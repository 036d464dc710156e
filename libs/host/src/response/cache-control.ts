/** What a response that depends on the session gets, unless the site says otherwise. */
export const PRIVATE = 'private, no-cache';

/** The headers by which a CDN or a proxy is told to store a response whatever `Cache-Control` says. */
const SHARED_CACHE_HEADER = /(?:^|-)cdn-cache-control$|^(?:surrogate-control|edge-control|x-accel-expires)$/;

const DIRECTIVES = /[^\s,="]+(?:\s*=\s*(?:"[^"]*"|[^\s,]*))?/g;

/** `private="Set-Cookie"` lets a shared cache store all the rest, so it goes too. */
const ABOUT_SHARING = /^(?:public|private|s-maxage|proxy-revalidate)(?:\s*=|$)/i;

export function instructsSharedCaches(lowerCaseName: string): boolean {
  return SHARED_CACHE_HEADER.test(lowerCaseName);
}

export function hasDirective(values: readonly string[], name: string): boolean {
  return directivesOf(values).some((directive) => directive.toLowerCase() === name);
}

/** Keeps what `Cache-Control` tells the browser, and forbids the rest: `public, max-age=60` becomes `private, max-age=60`. */
export function madePrivate(values: readonly string[]): string {
  const kept = directivesOf(values).filter((directive) => !ABOUT_SHARING.test(directive));
  return (hasDirective(kept, 'no-store') ? kept : ['private', ...kept]).join(', ');
}

function directivesOf(values: readonly string[]): string[] {
  return values.join(',').match(DIRECTIVES) ?? [];
}
