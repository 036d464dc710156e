import { bearerTokenOf } from '@samovar/publishing';
import type { IncomingMessage } from 'node:http';
import { withoutOwnCookies } from './cookies';

/** Strips the operator's cookies and bearer token, so that neither a template nor the echo page sees them. */
export function removeCredentials(request: IncomingMessage): void {
  const { headers, rawHeaders } = request;
  for (const name of ['cookie', 'authorization'] as const) {
    const rest = restOf(name, headers[name] ?? '');
    if (rest) headers[name] = rest;
    else delete headers[name];
  }
  request.rawHeaders = rawHeaders.flatMap((name, at) => {
    const rest = at % 2 === 0 ? restOf(name.toLowerCase(), rawHeaders[at + 1]!) : null;
    return rest === null ? [] : [name, rest];
  });
}

/** Returns a header's value without credentials, or null if nothing is left. */
function restOf(name: string, value: string): string | null {
  if (name === 'cookie') return withoutOwnCookies(value) || null;
  return name === 'authorization' && bearerTokenOf(value) !== undefined ? null : value;
}
