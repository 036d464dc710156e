import { codeOf } from '@samovar/common';
import { type Settings, urlOf } from '@samovar/config';
import { once } from 'node:events';
import { type RequestListener, type Server, createServer } from 'node:http';
import { Server as TcpServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { refuseClient } from './client-errors';
import { type ConnectionHandle, detachIfIdle, socketOf } from './connection-handle';
import { InFlight } from './in-flight';
import { OneWriteResponse } from './one-write-response';

const TIMEOUT_CHECK_MILLIS = 1000;

/** How long a drain spares an idle connection, on which a request may already be on its way. */
const IDLE_GRACE_MILLIS = 250;

interface DrainOptions {
  /** How long new connections are still taken. The default is `server.drainDelay`. */
  readonly delay?: number;
  /** Takes each idle connection, which would otherwise be closed. It is closed in this process once that resolves. */
  readonly handOver?: (handle: ConnectionHandle) => Promise<void>;
}

/** The visitors' port: Node's server with the limits of the `server.*` keys, and a stop that fails no request. */
export class HttpServer {
  readonly raw: Server;
  isDraining = false;
  private readonly inFlight = new InFlight();
  private readonly sockets = new Set<Socket>();
  private readonly adopted = new WeakSet<Duplex>();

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
      // Node takes an adopted connection for a new one, whose first request is overdue.
      const isIdle = this.adopted.has(socket) && (socket as Socket).bytesRead === 0;
      if (isIdle && codeOf(error) === 'ERR_HTTP_REQUEST_TIMEOUT') return;
      if (this.isMidResponse(socket)) socket.destroy();
      else refuseClient(error, socket, settings);
    });
  }

  /** Resolves with the server's URL. */
  async listen(port = this.settings['server.port']): Promise<string> {
    await once(this.raw.listen(port, this.settings['server.host']), 'listening');
    return urlOf(this.raw);
  }

  /** Serves a kept-alive connection that another process has handed over. */
  adopt(handle: ConnectionHandle): void {
    const socket = socketOf(handle);
    this.adopted.add(socket);
    this.raw.emit('connection', socket);
    const timer = setTimeout(() => socket.bytesRead === 0 && socket.destroy(), this.raw.keepAliveTimeout);
    socket.on('close', () => clearTimeout(timer));
  }

  /** Stops taking connections, and resolves when every request has been answered or `server.drainTimeout` is up. */
  async drain({ delay = this.settings['server.drainDelay'], handOver }: DrainOptions = {}): Promise<void> {
    // During a drain each response tells its client to reconnect, so none sends a request into a closing connection.
    this.isDraining = true;
    for (const response of this.inFlight) response.shouldKeepAlive = false;
    if (!this.raw.listening) return;
    if (delay > 0) await sleep(delay);

    // The HTTP server's own `close` would cut idle connections at once, and responses that are still queued.
    TcpServer.prototype.close.call(this.raw);
    const closed = once(this.raw, 'close');
    const endIdle = (): void => (handOver ? this.handOverIdle(handOver) : this.closeIdle());
    const idleTimer = setInterval(() => setImmediate(endIdle), IDLE_GRACE_MILLIS);
    const deadline = setTimeout(() => this.raw.closeAllConnections(), this.settings['server.drainTimeout']);
    await closed;
    // The server does not wait for the connections that it has adopted.
    for (const socket of this.sockets) await new Promise((resolve) => socket.once('close', resolve));
    clearInterval(idleTimer);
    clearTimeout(deadline);
  }

  private handOverIdle(handOver: NonNullable<DrainOptions['handOver']>): void {
    for (const socket of this.sockets) {
      const handle = detachIfIdle(socket);
      if (!handle) continue;
      this.sockets.delete(socket);
      void handOver(handle).then(() => socket.destroy());
    }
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
