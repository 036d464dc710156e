// A connection belongs to one worker, but during a canary or a switch its next request may need other applications.
// That request is passed to a worker that runs them, over a socket that only this user can open.

import { type ReleaseHandler, answerWithoutRelease } from '@samovar/http';
import { Agent, type IncomingMessage, type ServerResponse, request as send } from 'node:http';
import { pipeline } from 'node:stream';

/** How much longer forwarding makes a request's URL and headers, at most. */
export const FORWARDING_BYTES = 256;

/** These describe one connection, and not the message. */
const HOP_HEADERS = new Set(['connection', 'keep-alive', 'expect', 'upgrade']);

/** The release's hash and the visitor's address go before the URL, where no header of the visitor can imitate them. */
const PREFIX = /^\/(\w+)\/([^/]*)\//;

/** Idle connections are closed from this side, long before the other side would. */
const agent = new Agent({ keepAlive: true, timeout: 2000 });

/** A release that another worker runs. */
export class ForwardedRelease implements ReleaseHandler {
  readonly isRemote = true;

  constructor(
    readonly id: string,
    private readonly hash: string,
    private readonly socketPath: string,
    /** A client that has taken nothing for this long has been cut off by the other worker. */
    private readonly idleMillis: number,
  ) {}

  handleBare(request: IncomingMessage, response: ServerResponse): void {
    const headers = pairsOf(request).flat();
    if (request.headers.host === undefined) headers.push('Host', '');
    const forwarded = send({
      agent,
      socketPath: this.socketPath,
      method: request.method,
      path: `/${this.hash}/${encodeURIComponent(request.socket.remoteAddress ?? '')}/${request.url}`,
      headers,
      maxHeaderSize: 2 ** 20,
    });
    forwarded.on('response', (answer) => {
      // The answer is framed anew, since the visitor may speak HTTP/1.0.
      for (const [name, value] of pairsOf(answer))
        if (name.toLowerCase() !== 'transfer-encoding') response.appendHeader(name, value);
      response.setTimeout(this.idleMillis).writeHead(answer.statusCode!);
      pipeline(answer, response, () => undefined);
    });
    forwarded.on('error', () => response.headersSent || answerWithoutRelease(response));
    response.on('close', () => {
      if (response.writableFinished && forwarded.writableFinished) return;
      // The visitor has gone, or was answered before the end of the body, which must not block its next request.
      request.unpipe(forwarded).resume();
      forwarded.destroy();
    });
    request.pipe(forwarded);
  }
}

/** Makes a forwarded request look as the visitor sent it, and gives the hash of the release that it is for. */
export function unwrap(request: IncomingMessage): string {
  const [prefix = '', hash = '', address = ''] = PREFIX.exec(request.url!) ?? [];
  request.url = request.url!.slice(prefix.length);
  Object.defineProperty(request.socket, 'remoteAddress', {
    value: decodeURIComponent(address),
    configurable: true,
  });
  return hash;
}

function pairsOf({ rawHeaders }: IncomingMessage): [name: string, value: string][] {
  return rawHeaders.flatMap((name, at): [string, string][] =>
    at % 2 === 0 && !HOP_HEADERS.has(name.toLowerCase()) ? [[name, rawHeaders[at + 1]!]] : [],
  );
}
