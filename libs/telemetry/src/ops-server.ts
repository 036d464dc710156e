import { SamovarError, messageOf } from '@samovar/common';
import { type Settings, urlOf } from '@samovar/config';
import { once } from 'node:events';
import {
  type IncomingMessage,
  type RequestListener,
  type Server,
  type ServerResponse,
  createServer,
} from 'node:http';
import { Registry } from 'prom-client';

export interface Probes {
  /** Returns why the server should get no traffic, or null if it is ready. */
  whyNotReady(): string | null;
  /** Resolves with the metrics in Prometheus's text format. */
  metrics(): Promise<string>;
}

const PATHS = ['/healthz', '/readyz', '/metrics'];

/** Serves `/healthz`, `/readyz` and `/metrics`, on a port that visitors never use. */
export class OpsServer {
  private constructor(
    private readonly server: Server,
    readonly url: string,
  ) {}

  /** Answers straight from `probes`, with no framework to load. Resolves with null if no ops port is set. */
  static async start(settings: Settings, probes: Probes): Promise<OpsServer | null> {
    if (settings['server.opsPort'] === undefined) return null;
    return OpsServer.listen(settings, (request, response) => {
      answer(request, response, probes).catch((error) => sendLine(response, 500, messageOf(error)));
    });
  }

  /** Opens the ops port. `handler` gets each GET or HEAD of the three paths, and all else is refused here. */
  static async listen(settings: Settings, handler: RequestListener): Promise<OpsServer> {
    const port = settings['server.opsPort'];
    if (port !== 0 && port === settings['server.port']) {
      throw new SamovarError(`the ops port and the visitors' port are both ${port}`, {
        remedy: 'Give --ops-port a port of its own.',
      });
    }
    const server = createServer((request, response) => {
      response.setHeader('Cache-Control', 'no-store');
      if (request.method !== 'GET' && request.method !== 'HEAD') {
        sendLine(response.setHeader('Allow', 'GET, HEAD'), 405, 'only GET and HEAD');
      } else if (!PATHS.includes(pathOf(request))) {
        sendLine(response, 404, 'this port has /healthz, /readyz and /metrics');
      } else {
        handler(request, response);
      }
    });
    await once(server.listen(port, settings['server.opsHost'] ?? settings['server.host']), 'listening');
    return new OpsServer(server, urlOf(server));
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.server.close(() => resolve()).closeAllConnections());
  }
}

async function answer(request: IncomingMessage, response: ServerResponse, probes: Probes): Promise<void> {
  switch (pathOf(request)) {
    case '/healthz':
      return sendLine(response, 200, 'ok');
    case '/readyz': {
      const reason = probes.whyNotReady();
      return sendLine(response, reason === null ? 200 : 503, reason ?? 'ready');
    }
    case '/metrics': {
      const text = await probes.metrics();
      response.writeHead(200, { 'Content-Type': Registry.PROMETHEUS_CONTENT_TYPE }).end(text);
    }
  }
}

function pathOf({ url = '' }: IncomingMessage): string {
  return url.split('?')[0]!;
}

function sendLine(response: ServerResponse, status: number, line: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${line}\n`);
}
