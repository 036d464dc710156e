import type { IncomingHttpHeaders } from 'node:http';

/** What tells one version of a response from another. Either may be missing. */
export interface Validators {
  readonly etag: string | null;
  readonly lastModified: string | null;
}

/** An entity tag may hold a comma. One without quotes breaks the standard, but pages do send such tags. */
const TAGS = /(?:W\/)?"[^"]*"|[^\s,]+/g;

/**
 * Gives the status that a conditional GET or HEAD earns in place of a 200, or null if it earns the content.
 * The order of the tests is that of RFC 9110, section 13.2.2.
 */
export function judgePreconditions(
  headers: IncomingHttpHeaders,
  { etag, lastModified }: Validators,
): 304 | 412 | null {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = headers;
  // A missing or malformed date is NaN, which fails both comparisons, and so is ignored.
  const modified = Date.parse(lastModified ?? '');

  if (ifMatch !== undefined) {
    if (!lists(ifMatch, (tag) => tag === etag && !tag.startsWith('W/'))) return 412;
  } else if (modified > Date.parse(headers['if-unmodified-since'] ?? '')) {
    return 412;
  }
  if (ifNoneMatch === undefined)
    return modified <= Date.parse(headers['if-modified-since'] ?? '') ? 304 : null;
  return lists(ifNoneMatch, (tag) => etag !== null && weakened(tag) === weakened(etag)) ? 304 : null;
}

/** A weak tag promises the same meaning, but not the same bytes. */
export function weakened(tag: string): string {
  return tag.startsWith('W/') ? tag : `W/${tag}`;
}

function lists(header: string, matches: (tag: string) => boolean): boolean {
  return (header.match(TAGS) ?? []).some((tag) => tag === '*' || matches(tag));
}
