// The site's pages share the console's origin, so their scripts' requests carry the operator's cookie.
// Browsers say what a request is for, in headers that no script can set.

import type { IncomingHttpHeaders } from 'node:http';
import type { OperatorSession } from '@samovar/publishing';

/** A window, and a picture in an application's page. */
const SHOWN = new Set(['document', 'image']);

/** Whether the answer could go to a script that is not the console's. Those show the CSRF token. */
export function isForSiteScript(headers: IncomingHttpHeaders, session: OperatorSession): boolean {
  const { 'sec-fetch-dest': destination = 'document', 'sec-fetch-mode': mode } = headers;
  if (mode === 'navigate' || SHOWN.has(String(destination))) return false;
  return !session.acceptsCsrfToken(String(headers['x-csrf-token']));
}

/** Once installed, one would stand between the operator and the console, and see everything. */
export function isForServiceWorker(headers: IncomingHttpHeaders): boolean {
  return headers['service-worker'] !== undefined;
}
