import { RedisLink, RedisSessionStore } from '@samovar/cluster';
import { type SiteConfig, dataFolder } from '@samovar/config';
import { Edge, type EdgeMetrics, HttpServer } from '@samovar/http';
import { readKeyring } from '@samovar/release';
import type { Logs } from '@samovar/telemetry';
import path from 'node:path';
import type { WorkerConfig } from './worker-config';

/** The process owns the logs and metrics, because it uses them before the server starts and after it stops. */
interface PageServerOptions {
  readonly logs: Logs;
  readonly metrics: EdgeMetrics;
  readonly onSwitch?: () => void;
}

/** Serves pages in one process: it joins an `Edge` to Redis and to the visitors' port. */
export class PageServer {
  private constructor(
    private readonly http: HttpServer,
    private readonly edge: Edge,
    private readonly link: RedisLink,
    private readonly sessions: RedisSessionStore,
  ) {}

  /** Starts the applications and makes a first attempt to get a release. No request is taken until `listen`. */
  static async start(config: WorkerConfig, options: PageServerOptions): Promise<PageServer> {
    const { settings } = config.site;
    const [sessions, link, keys] = await Promise.all([
      RedisSessionStore.open(settings),
      RedisLink.open(settings, 'edge', options.logs.log),
      readKeyring(settings['cluster.publicKeys']),
    ]);
    const cacheFile = cacheFileOf(config.site);
    const edge = await Edge.start({ ...config, ...options, link, sessions, keys, cacheFile });
    const http = new HttpServer(settings, (request, response) => edge.handle(request, response));
    return new PageServer(http, edge, link, sessions);
  }

  get hasRelease(): boolean {
    return this.edge.serving !== null;
  }

  /** Resolves with the server's URL. */
  listen(port: number): Promise<string> {
    return this.http.listen(port);
  }

  /** Redis is closed last, because requests that are still running may need their sessions. */
  async stop(): Promise<void> {
    await this.http.drain();
    await this.edge.stop();
    this.link.close();
    this.sessions.close();
  }
}

function cacheFileOf(site: SiteConfig): string | undefined {
  const { settings } = site;
  const isOn = settings['edge.cache'] ?? settings['server.data'] !== undefined;
  const name = `${encodeURIComponent(settings['cluster.name'])}.cache`;
  return isOn ? path.join(dataFolder(site), 'edge', name) : undefined;
}
