import { type Settings, urlOf } from '@samovar/config';
import { once } from 'node:events';
import { type RequestListener, type Server, createServer } from 'node:http';
import { Server as TcpServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { refuseClient } from './client-errors';
import { InFlight } from './in-flight';
import { OneWriteResponse } from './one-write-response';

const TIMEOUT_CHECK_MILLIS = 1000;

/** How long a drain spares an idle connection, on which a request may already be on its way. */
const IDLE_GRACE_MILLIS = 250;

/** The visitors' port: Node's server with the limits of the `server.*` keys, and a stop that fails no request. */
export class HttpServer {
  readonly raw: Server;
  isDraining = false;
  private readonly inFlight = new InFlight();
  private readonly sockets = new Set<Socket>();

  constructor(
    private readonly settings: Settings,
    handler: RequestListener,
  ) {
    const headersTimeout = settings['server.headersTimeout'];
    const limits = {
      maxHeaderSize: settings['server.maxHeaderSize'],
      headersTimeout,
      // The host times the bodies that it reads. This timeout ends a request whose body nothing reads.
      requestTimeout: headersTimeout + settings['limits.bodyTime'],
      keepAliveTimeout: settings['server.keepAliveTimeout'],
      connectionsCheckingInterval: TIMEOUT_CHECK_MILLIS,
    };
    this.raw = createServer({ ...limits, ServerResponse: OneWriteResponse }, (request, response) => {
      if (this.isDraining) response.shouldKeepAlive = false;
      handler(request, response);
      this.inFlight.watch(response);
    });
    this.raw.on('connection', (socket) => {
      this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
    });
    this.raw.on('clientError', (error, socket) => {
      if (this.isMidResponse(socket)) socket.destroy();
      else refuseClient(error, socket, settings);
    });
  }

  /** Resolves with the server's URL. */
  async listen(port = this.settings['server.port']): Promise<string> {
    await once(this.raw.listen(port, this.settings['server.host']), 'listening');
    return urlOf(this.raw);
  }

  /** Stops taking connections, and resolves when every request has been answered or `server.drainTimeout` is up. */
  async drain(): Promise<void> {
    // During a drain each response tells its client to reconnect, so none sends a request into a closing connection.
    this.isDraining = true;
    for (const response of this.inFlight) response.shouldKeepAlive = false;
    if (!this.raw.listening) return;
    const delay = this.settings['server.drainDelay'];
    if (delay > 0) await sleep(delay);

    // The HTTP server's own `close` would cut idle connections at once, and responses that are still queued.
    TcpServer.prototype.close.call(this.raw);
    const closed = once(this.raw, 'close');
    const idleTimer = setInterval(() => setImmediate(() => this.closeIdle()), IDLE_GRACE_MILLIS);
    const deadline = setTimeout(() => this.raw.closeAllConnections(), this.settings['server.drainTimeout']);
    await closed;
    clearInterval(idleTimer);
    clearTimeout(deadline);
  }

  private closeIdle(): void {
    // Browsers open connections ahead of need, which Node does not count as idle.
    for (const socket of this.sockets) if (socket.bytesRead === 0) socket.destroy();
    // Node does count as idle a connection whose ended response is still queued for a slow client, so wait for those.
    if ([...this.sockets].every((socket) => socket.writableLength === 0)) this.raw.closeIdleConnections();
  }

  private isMidResponse(socket: Duplex): boolean {
    return [...this.inFlight].some((response) => response.socket === socket && response.headersSent);
  }
}
