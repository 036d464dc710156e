import {
  RedisSessionStore,
  type Serving,
  type TrafficReport,
  TrafficStatistics,
  mapServing,
} from '@samovar/cluster';
import { SamovarError, messageOf } from '@samovar/common';
import type { Settings, SiteConfig } from '@samovar/config';
import { type LoadedRelease, carriedSite } from '@samovar/host';
import {
  type ConnectionHandle,
  HttpServer,
  PageMetrics,
  Pages,
  type ReleaseHandler,
  type SiteOptions,
  answerWithoutRelease,
} from '@samovar/http';
import { type Release, loadRelease } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { Logs, type Snapshot, createRegistry, snapshotOf } from '@samovar/telemetry';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Applications, Route, StopReason, WorkerConfig } from '../protocol';
import { type FrontChannel, fetchArtifacts } from './artifacts';
import { FORWARDING_BYTES, ForwardedRelease, unwrap } from './forwarding';
import { fitHeapTo } from './heap';

/** How long a request waits for a worker that is still starting, before it gets a 503. */
const START_WAIT_MILLIS = 5000;

/** How long a retiring worker still takes forwarded requests, which may be on their way at the switch. */
const FORWARD_GRACE_MILLIS = 250;

/** A worker's work: it runs one version of the applications, and serves the releases that the front gives it. */
export class PageServer {
  readonly log: Log;
  private readonly registry = createRegistry();
  private readonly traffic = new TrafficStatistics();
  private readonly visitors: HttpServer;
  private readonly releases = new Map<
    string,
    { readonly release: Release; readonly loaded: LoadedRelease }
  >();
  /** Those of the edge, and once it has started, those of the applications that it runs. */
  private settings: Settings;
  private pages: Pages | undefined;
  private siblings: HttpServer | undefined;
  private sessions: RedisSessionStore | undefined;
  /** The release that the applications came from, until it is loaded. */
  private carrier: Release | null = null;
  /** The requests that have come before the first `serve`. It is null from then on. */
  private early: Set<() => void> | null = new Set();

  constructor(
    private readonly config: WorkerConfig,
    private readonly front: FrontChannel,
  ) {
    this.settings = config.site.settings;
    this.log = this.openLogs().log;
    this.visitors = new HttpServer(this.settings, (request, response) => this.handle(request, response));
  }

  async start(applications: Applications | null): Promise<{ hasEmbeddedDatabase: boolean }> {
    const options = applications && (await this.siteOf(applications));
    const settings = (this.settings = options?.site.settings ?? this.settings);
    const metrics = new PageMetrics(this.registry, settings);
    this.pages = new Pages({ logs: this.openLogs(), traffic: this.traffic, metrics });
    if (!options) return { hasEmbeddedDatabase: false };

    this.visitors.raw.requestTimeout = this.visitors.raw.headersTimeout + settings['limits.bodyTime'];
    this.sessions = await RedisSessionStore.open(settings);
    await this.pages.start({
      ...options,
      sessions: this.sessions,
      findAsset: (...wanted) => this.front.call('findAsset', ...wanted).catch(() => null),
    });
    if (this.config.socket) await this.listenToSiblings(this.config.socket);
    return { hasEmbeddedDatabase: hasEmbeddedDatabase(options.site) };
  }

  async load(hash: string): Promise<void> {
    const release = await this.fetch(hash);
    this.carrier = null;
    fitHeapTo(release, this.settings['cache.codeSize']);
    try {
      this.releases.set(hash, { release, loaded: await this.pages!.host.loadGradually(release) });
    } catch (error) {
      throw new SamovarError(messageOf(error));
    }
  }

  unload(hash: string): void {
    this.releases.delete(hash);
  }

  serve(routes: Serving<Route> | null): void {
    if (routes) {
      const idleMillis = this.settings['limits.wallTime'] + this.settings['limits.sendTime'];
      const handlerOf = ({ id, hash, socket }: Route): ReleaseHandler =>
        socket ? new ForwardedRelease(id, hash, socket, idleMillis) : this.releases.get(hash)!.loaded;
      this.pages!.serve(mapServing(routes, handlerOf));
      this.traffic.resetCanaryCounts(routes.live.id, routes.canary?.release.id ?? null);
    }
    const { early } = this;
    this.early = null;
    for (const answer of early ?? []) answer();
  }

  listen(port: number): Promise<string> {
    return this.visitors.listen(port);
  }

  adopt(handle: ConnectionHandle): void {
    this.visitors.adopt(handle);
  }

  report(): TrafficReport {
    return this.traffic.takeReport();
  }

  measure(): Promise<Snapshot> {
    return snapshotOf(this.registry);
  }

  /** Redis is closed last, because requests that are still running may need their sessions. */
  async stop(reason: StopReason): Promise<void> {
    const handOver = (handle: ConnectionHandle): Promise<void> => this.front.pass(handle);
    await this.visitors.drain(reason === 'retire' ? { delay: 0, handOver } : {});
    await this.siblings?.drain({ delay: reason === 'retire' ? FORWARD_GRACE_MILLIS : 0 });
    await this.pages?.stop();
    this.sessions?.close();
  }

  private openLogs(): Logs {
    const logs = new Logs(this.settings, { fields: { worker: this.config.worker } });
    logs.subscribe((event) => this.traffic.addLogEvent(event));
    return logs;
  }

  private async siteOf({ release, declarations }: Applications): Promise<SiteOptions> {
    const { site } = this.config;
    if (release === undefined) return { site, declarations };
    this.carrier = await this.fetch(release);
    return carriedSite(this.carrier, site, declarations);
  }

  private fetch(hash: string): Promise<Release> {
    const known = [...this.releases.values()].map(({ release }) => release).concat(this.carrier ?? []);
    return loadRelease(hash, (hashes) => fetchArtifacts(this.front, hashes), known);
  }

  private async listenToSiblings(path: string): Promise<void> {
    const maxHeaderSize = this.config.site.settings['server.maxHeaderSize'] + FORWARDING_BYTES;
    this.siblings = new HttpServer(
      { ...this.settings, 'server.maxHeaderSize': maxHeaderSize },
      (request, response) => this.handle(request, response, unwrap(request)),
    );
    // A worker that was killed has left its socket behind.
    rmSync(path, { force: true });
    await once(this.siblings.raw.listen({ path, exclusive: true }), 'listening');
  }

  /** @param hash the release that a sibling chose. If that has gone since, the request is routed anew. */
  private handle(request: IncomingMessage, response: ServerResponse, hash?: string): void {
    if (this.early) return this.hold(this.early, request, response, hash);
    this.pages!.handle(request, response, hash ? this.releases.get(hash)?.loaded : undefined);
  }

  private hold(
    early: Set<() => void>,
    request: IncomingMessage,
    response: ServerResponse,
    hash?: string,
  ): void {
    const answer = (): void => {
      clearTimeout(timer);
      early.delete(answer);
      if (this.early) answerWithoutRelease(response);
      else if (request.socket.writable) this.handle(request, response, hash);
    };
    const timer = setTimeout(answer, START_WAIT_MILLIS);
    early.add(answer);
  }
}

function hasEmbeddedDatabase({ plugins }: SiteConfig): boolean {
  return plugins.some(
    (plugin) => plugin.class.text === 'samovar#SqlPlugin' && !plugin.init.get('url')?.value.trim(),
  );
}
