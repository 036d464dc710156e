import type { Origin } from '@samovar/host';
import type { Mode, OperatorSession } from '@samovar/publishing';
import { parse, serialize } from 'cookie';
import type { IncomingHttpHeaders } from 'node:http';
import { SYSTEM_PATH } from '../urls';

type Purpose = 'console' | 'preview';

const OWN_COOKIE = /^\s*samovar_(console|preview)_\d+=/;

/** The cookie's name includes the port, because browsers share cookies between the ports of a host. */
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
 * Returns the `Set-Cookie` values that start a session, or that end it if `session` is null. The console's
 * cookie is limited to `/system`, so the site never receives it. On staging the preview answers every other
 * path, so it gets a second cookie that opens only the preview.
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
