import {
  RedisSessionStore,
  type Serving,
  type TrafficReport,
  TrafficStatistics,
  mapServing,
} from '@samovar/cluster';
import { SamovarError, messageOf } from '@samovar/common';
import type { LoadedRelease } from '@samovar/host';
import { HttpServer, PageMetrics, Pages } from '@samovar/http';
import { type Release, loadRelease } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import type { Log } from '@samovar/sdk';
import { Logs, type Snapshot, createRegistry, snapshotOf } from '@samovar/telemetry';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { WorkerConfig } from '../protocol';
import { type FrontChannel, fetchArtifacts } from './artifacts';
import { fitHeapTo } from './heap';

/** How long a request waits for a worker that is still starting, before it gets a 503. */
const START_WAIT_MILLIS = 5000;

/** A worker's work: it runs the site's applications, and serves the releases that the front gives it. */
export class PageServer {
  readonly log: Log;
  private readonly registry = createRegistry();
  private readonly traffic = new TrafficStatistics();
  private readonly pages: Pages;
  private readonly http: HttpServer;
  private readonly releases = new Map<
    string,
    { readonly release: Release; readonly loaded: LoadedRelease }
  >();
  private sessions: RedisSessionStore | undefined;
  /** The requests that have come before the first `serve`. It is null from then on. */
  private early: Set<() => void> | null = new Set();

  constructor(
    private readonly config: WorkerConfig,
    private readonly front: FrontChannel,
  ) {
    const { settings } = config.site;
    const logs = new Logs(settings, { fields: { worker: config.worker } });
    logs.subscribe((event) => this.traffic.addLogEvent(event));
    this.log = logs.log;
    this.pages = new Pages({
      logs,
      traffic: this.traffic,
      metrics: new PageMetrics(this.registry, settings),
    });
    this.http = new HttpServer(settings, (request, response) => {
      if (this.early) this.hold(request, response, this.early);
      else this.pages.handle(request, response);
    });
  }

  async start(declarations: Declarations): Promise<void> {
    const { site } = this.config;
    this.sessions = await RedisSessionStore.open(site.settings);
    await this.pages.start({ site, declarations, sessions: this.sessions });
  }

  async load(hash: string): Promise<void> {
    const known = [...this.releases.values()].map(({ release }) => release);
    const release = await loadRelease(hash, (hashes) => fetchArtifacts(this.front, hashes), known);
    fitHeapTo(release, this.config.site.settings['cache.codeSize']);
    try {
      this.releases.set(hash, { release, loaded: this.pages.host.load(release) });
    } catch (error) {
      throw new SamovarError(messageOf(error));
    }
  }

  unload(hash: string): void {
    this.releases.delete(hash);
  }

  serve(serving: Serving<string> | null): void {
    if (serving) {
      const loaded = mapServing(serving, (hash) => this.releases.get(hash)!.loaded);
      this.pages.serve(loaded);
      this.traffic.resetCanaryCounts(loaded.live.id, loaded.canary?.release.id ?? null);
    }
    const { early } = this;
    this.early = null;
    for (const answer of early ?? []) answer();
  }

  listen(port: number): Promise<string> {
    return this.http.listen(port);
  }

  report(): TrafficReport {
    return this.traffic.takeReport();
  }

  measure(): Promise<Snapshot> {
    return snapshotOf(this.registry);
  }

  /** Redis is closed last, because requests that are still running may need their sessions. */
  async stop(): Promise<void> {
    await this.http.drain();
    await this.pages.stop();
    this.sessions?.close();
  }

  private hold(request: IncomingMessage, response: ServerResponse, early: Set<() => void>): void {
    const answer = (): void => {
      clearTimeout(timer);
      early.delete(answer);
      if (request.socket.writable) this.pages.handle(request, response);
    };
    const timer = setTimeout(answer, START_WAIT_MILLIS);
    early.add(answer);
  }
}
