// The site's pages share the console's origin, so their scripts' requests carry the operator's cookie.
// Browsers say what a request is for, in headers that no script can set.

import type { IncomingHttpHeaders } from 'node:http';
import type { OperatorSession } from '@samovar/publishing';

/** Responses to these destinations are displayed, and scripts cannot read them. */
const SHOWN = new Set(['document', 'image']);

/**
 * Whether one of the site's scripts could read the response. The console's own scripts send the CSRF token.
 */
export function isForSiteScript(headers: IncomingHttpHeaders, session: OperatorSession): boolean {
  const { 'sec-fetch-dest': destination = 'document', 'sec-fetch-mode': mode } = headers;
  if (mode === 'navigate' || SHOWN.has(String(destination))) return false;
  return !session.acceptsCsrfToken(String(headers['x-csrf-token']));
}

/** Whether the request installs a service worker, which could intercept all of the console's traffic. */
export function isForServiceWorker(headers: IncomingHttpHeaders): boolean {
  return headers['service-worker'] !== undefined;
}
