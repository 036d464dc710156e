import type { Origin } from '@samovar/host';
import type { Mode, OperatorSession } from '@samovar/publishing';
import { parse, serialize } from 'cookie';
import type { IncomingHttpHeaders } from 'node:http';
import { SYSTEM_PATH } from '../addresses';

type Purpose = 'console' | 'preview';

const OWN_COOKIE = /^\s*samovar_(console|preview)_\d+=/;

/** Browsers do not keep cookies apart by port, so the name does. */
function nameOf(purpose: Purpose, { serverPort }: Origin): string {
  return `samovar_${purpose}_${serverPort}`;
}

export function readCookie(
  purpose: Purpose,
  headers: IncomingHttpHeaders,
  origin: Origin,
): string | undefined {
  return parse(headers.cookie ?? '')[nameOf(purpose, origin)];
}

/**
 * The `Set-Cookie` values for a session, or with null for its end. The console's cookie never leaves
 * `/system`, where no site is. On staging the preview has every other path, and a weaker cookie of its own.
 */
export function cookiesFor(session: OperatorSession | null, origin: Origin, mode: Mode): string[] {
  const cookie = (purpose: Purpose, path: string, value = ''): string =>
    serialize(nameOf(purpose, origin), value, {
      path,
      httpOnly: true,
      sameSite: 'lax',
      secure: origin.scheme === 'https',
      maxAge: session ? Math.ceil((session.expires - Date.now()) / 1000) : 0,
    });
  const own = cookie('console', SYSTEM_PATH, session?.id);
  return mode === 'staging' ? [own, cookie('preview', '/', session?.previewId)] : [own];
}

export function withoutOwnCookies(header: string): string {
  const pairs = header.split(';').filter((pair) => !OWN_COOKIE.test(pair));
  return pairs.join(';').trim();
}
