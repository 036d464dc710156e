import type { CountedRequest } from '@samovar/telemetry';
import type { ServerResponse } from 'node:http';

const BODY = 'This site has no release yet. Try again in a moment.\n';

/** How the metrics see such a request. */
export const UNSERVED: CountedRequest = {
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
  response.writeHead(UNSERVED.status, {
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Length': BODY.length,
    'Cache-Control': 'no-store',
    'Retry-After': 5,
    'X-Content-Type-Options': 'nosniff',
  });
  response.end(BODY);
}
