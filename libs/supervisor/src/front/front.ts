import { Follower, FollowerMetrics, RedisLink, redisOptionsOf } from '@samovar/cluster';
import { type SiteConfig, dataFolder } from '@samovar/config';
import { type Keyring, readKeyring } from '@samovar/release';
import { CombinedMetrics, type Logs, createRegistry, snapshotOf } from '@samovar/telemetry';
import { hostname } from 'node:os';
import path from 'node:path';
import { type LocalCode, Pools } from './pools';
import { ReservedPort } from './reserved-port';
import type { WorkerHandle } from './worker-handle';
import { WorkerMetrics } from './worker-metrics';
import type { PooledRelease } from './worker-pool';

/**
 * An edge's first process. It follows the cluster and gives the releases to its workers, which it replaces when they
 * fail. It runs none of the site's code and sees no request, so nothing that a page does can hold it up.
 */
export class Front {
  private readonly registry = createRegistry();
  private readonly combined = new CombinedMetrics<WorkerHandle>();
  private readonly workerMetrics: WorkerMetrics = new WorkerMetrics(
    this.registry,
    () => this.pools.servingWorkers,
  );
  private readonly followerMetrics = new FollowerMetrics(this.registry);
  private readonly pools: Pools;
  private link: RedisLink | undefined;
  private follower: Follower<PooledRelease> | undefined;

  /** Checks the settings and the port, and forks the workers. @throws SamovarError */
  static async open(site: SiteConfig, logs: Logs): Promise<Front> {
    const { settings } = site;
    redisOptionsOf(settings);
    const keys = await readKeyring(settings['cluster.publicKeys']);
    return new Front(site, logs, keys, await ReservedPort.reserve(settings));
  }

  private constructor(
    private readonly site: SiteConfig,
    private readonly logs: Logs,
    private readonly keys: Keyring,
    private readonly port: ReservedPort,
  ) {
    logs.subscribe((event) => this.follower?.traffic.addLogEvent(event));
    this.pools = new Pools({
      site,
      port,
      log: logs.log,
      findAsset: async (...wanted) => this.follower?.assets.find(...wanted) ?? null,
      onTraffic: (report) => this.follower?.traffic.addReport(report),
      onSnapshot: (worker, snapshot) => this.combined.update(worker, snapshot),
      onExit: (worker) => this.combined.retire(worker),
      onReplace: () => this.workerMetrics.restarts.inc(),
    });
  }

  /** Why a request would not get its page, or null if it would. */
  get whyNotReady(): 'no release' | 'no worker' | null {
    if (!this.follower?.serving) return 'no release';
    return this.pools.servingWorkers === 0 ? 'no worker' : null;
  }

  /** Starts the applications, makes a first attempt to get a release, and resolves with the visitors' URL. */
  async start(code: LocalCode): Promise<string> {
    const { site, pools } = this;
    this.link = await RedisLink.open(site.settings, 'edge', this.logs.log);
    await pools.start(code);
    this.follower = this.follow(this.link, code);
    await this.follower.start();
    return pools.listen();
  }

  /** Resolves with the metrics of all its processes, in Prometheus's text format. */
  async metrics(): Promise<string> {
    await Promise.all(this.pools.workers.map((worker) => worker.measure()));
    return this.combined.print(await snapshotOf(this.registry));
  }

  /** The edge leaves the cluster last, since it follows publishes for as long as it serves. */
  async stop(): Promise<void> {
    this.port.release();
    await this.pools.stop();
    await this.follower?.stop();
    this.link?.close();
  }

  private follow(link: RedisLink, code: LocalCode): Follower<PooledRelease> {
    const { site, keys, pools, followerMetrics } = this;
    const { settings } = site;
    const follower = new Follower<PooledRelease>({
      settings,
      link,
      keys,
      log: this.logs.log,
      name: settings['edge.name'] ?? `${hostname()}:${this.port.number}`,
      workers: settings['edge.workers'],
      // A release that carries applications has been checked against their own forwards.
      forwards: settings['edge.allowApplications'] ? undefined : code.site?.declarations.forwards,
      describeApplications: () => pools.status,
      cacheFile: cacheFileOf(site),
      load: (release) => pools.load(release),
      unload: (release) => pools.unload(release),
      activate: (serving) => pools.activate(serving),
      onRefusal: (refusal) => followerMetrics.recordRefusal(refusal),
      onSwitch: (serving) => followerMetrics.recordSwitch(serving),
    });
    followerMetrics.watch(follower, link);
    return follower;
  }
}

function cacheFileOf(site: SiteConfig): string | undefined {
  const { settings } = site;
  const isOn = settings['edge.cache'] ?? settings['server.data'] !== undefined;
  const name = `${encodeURIComponent(settings['cluster.name'])}.cache`;
  return isOn ? path.join(dataFolder(site), 'edge', name) : undefined;
}
