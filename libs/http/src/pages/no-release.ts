import type { CountedRequest } from '@samovar/telemetry';
import type { ServerResponse } from 'node:http';

const BODY = 'This site has no release yet. Try again in a moment.\n';

/** What the metrics count for a request that arrives before the first release. */
export const NO_RELEASE_REQUEST: CountedRequest = {
  release: null,
  kind: 'none',
  template: null,
  action: null,
  status: 503,
  bytes: BODY.length,
  millis: 0,
  fault: null,
};

export function answerWithoutRelease(response: ServerResponse): void {
  response.writeHead(NO_RELEASE_REQUEST.status, {
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Length': BODY.length,
    'Cache-Control': 'no-store',
    'Retry-After': 5,
    'X-Content-Type-Options': 'nosniff',
  });
  response.end(BODY);
}
