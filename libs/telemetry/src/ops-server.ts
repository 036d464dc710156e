import { SamovarError, messageOf } from '@samovar/common';
import { type Settings, urlOf } from '@samovar/config';
import { once } from 'node:events';
import { type IncomingMessage, type Server, createServer } from 'node:http';
import { Registry } from 'prom-client';

export interface Probes {
  /** Why the server should get no traffic, or null if it is ready. */
  whyNotReady(): string | null;
  /** In Prometheus's text format. */
  metrics(): Promise<string>;
}

interface Answer {
  readonly status: number;
  readonly text: string;
  readonly headers?: Readonly<Record<string, string>>;
}

/** `/healthz`, `/readyz` and `/metrics`, on a port that visitors never use. */
export class OpsServer {
  private constructor(
    private readonly server: Server,
    readonly url: string,
  ) {}

  /** Gives null if the settings name no port for it. */
  static async start(settings: Settings, probes: Probes): Promise<OpsServer | null> {
    const port = settings['server.opsPort'];
    if (port === undefined) return null;
    if (port !== 0 && port === settings['server.port']) {
      throw new SamovarError(`the ops port and the visitors' port are both ${port}`, {
        remedy: 'Give --ops-port a port of its own.',
      });
    }
    const server = createServer(async (request, response) => {
      const { status, text, headers } = await answer(request, probes).catch(failure);
      response.writeHead(status, {
        'Content-Type': 'text/plain; charset=utf-8',
        'Cache-Control': 'no-store',
        ...headers,
      });
      response.end(text);
    });
    await once(server.listen(port, settings['server.opsHost'] ?? settings['server.host']), 'listening');
    return new OpsServer(server, urlOf(server));
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.server.close(() => resolve()).closeAllConnections());
  }
}

async function answer({ method, url = '' }: IncomingMessage, probes: Probes): Promise<Answer> {
  if (method !== 'GET' && method !== 'HEAD')
    return { status: 405, text: 'only GET and HEAD\n', headers: { Allow: 'GET, HEAD' } };

  switch (url.split('?')[0]) {
    case '/healthz':
      return { status: 200, text: 'ok\n' };
    case '/readyz': {
      const reason = probes.whyNotReady();
      return reason === null ? { status: 200, text: 'ready\n' } : { status: 503, text: `${reason}\n` };
    }
    case '/metrics':
      return {
        status: 200,
        text: await probes.metrics(),
        headers: { 'Content-Type': Registry.PROMETHEUS_CONTENT_TYPE },
      };
    default:
      return { status: 404, text: 'this port has /healthz, /readyz and /metrics\n' };
  }
}

function failure(error: unknown): Answer {
  return { status: 500, text: `${messageOf(error)}\n` };
}
