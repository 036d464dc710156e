import { once } from 'node:events';
import { type IncomingHttpHeaders, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onCleanUp } from './cleanup';

export interface Received {
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

/** An HTTP server on this machine that keeps what it is sent, as a webhook or a trace collector would. */
export class Receiver {
  readonly requests: Received[] = [];
  /** Gives the status to answer with, or null to leave the request unanswered. */
  answer: (request: Received) => number | null = () => 200;

  private readonly server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => null);
    if (!body) return;
    const received = { url: request.url!, headers: request.headers, body };
    this.requests.push(received);
    const status = this.answer(received);
    if (status !== null) response.writeHead(status).end();
  });

  get url() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  get jsonBodies() {
    return this.requests.map(({ body }) => JSON.parse(body.toString()));
  }

  static async start() {
    const receiver = new Receiver();
    await once(receiver.server.listen(0, '127.0.0.1'), 'listening');
    onCleanUp(() => receiver.server.close().closeAllConnections());
    return receiver;
  }
}
