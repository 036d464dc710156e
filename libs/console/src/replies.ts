import type { Page } from '@samovar/host';
import type { ServerResponse } from 'node:http';

export type Reply = Pick<Page, 'status' | 'headers' | 'body'>;

/** An error that is answered with its HTTP status and message. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function redirect(location: string, status = 303): Reply {
  return { status, headers: { location }, body: Buffer.alloc(0) };
}

export function withHeaders(reply: Reply, headers: Reply['headers']): Reply {
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

/**
 * The site's own pages share the console's origin. The opener policy and the ban on frames keep their
 * scripts from reaching into a console window; `same-origin` would not, since a template can send it too.
 */
export function sendReply(response: ServerResponse, { status, headers, body }: Reply): void {
  response.writeHead(status, {
    ...headers,
    'content-length': body.length,
    'cache-control': 'no-store',
    'cross-origin-opener-policy': 'noopener-allow-popups',
    'referrer-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
  });
  response.end(body);
}
