import { Follower, FollowerMetrics, RedisLink, redisOptionsOf } from '@samovar/cluster';
import { type SiteConfig, dataFolder } from '@samovar/config';
import { type Keyring, type Release, readKeyring } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import { CombinedMetrics, type Logs, createRegistry, snapshotOf } from '@samovar/telemetry';
import { hostname } from 'node:os';
import path from 'node:path';
import { ReservedPort } from './reserved-port';
import type { WorkerHandle } from './worker-handle';
import { WorkerMetrics } from './worker-metrics';
import { WorkerPool } from './worker-pool';

/**
 * An edge's first process. It follows the cluster and gives the releases to its workers, which it replaces when they
 * fail. It runs none of the site's code and sees no request, so nothing that a page does can hold it up.
 */
export class Front {
  private readonly registry = createRegistry();
  private readonly combined = new CombinedMetrics<WorkerHandle>();
  private readonly workerMetrics = new WorkerMetrics(this.registry, () => this.servingWorkers);
  private readonly followerMetrics = new FollowerMetrics(this.registry);
  private readonly pool: WorkerPool;
  private link: RedisLink | undefined;
  private follower: Follower<Release> | undefined;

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
    this.pool = new WorkerPool({
      site,
      port,
      log: logs.log,
      onTraffic: (report) => this.follower?.traffic.addReport(report),
      onSnapshot: (worker, snapshot) => this.combined.update(worker, snapshot),
      onExit: (worker) => this.combined.retire(worker),
      onReplace: () => this.workerMetrics.restarts.inc(),
    });
  }

  /** Why a request would not get its page, or null if it would. */
  get whyNotReady(): 'no release' | 'no worker' | null {
    if (!this.follower?.serving) return 'no release';
    return this.servingWorkers === 0 ? 'no worker' : null;
  }

  /** Starts the applications, makes a first attempt to get a release, and resolves with the visitors' URL. */
  async start(declarations: Declarations): Promise<string> {
    const { site, pool } = this;
    this.link = await RedisLink.open(site.settings, 'edge', this.logs.log);
    await pool.start(declarations);
    await pool.serve(null);
    this.follower = this.follow(this.link, declarations);
    await this.follower.start();
    return pool.listen();
  }

  /** Resolves with the metrics of all its processes, in Prometheus's text format. */
  async metrics(): Promise<string> {
    await Promise.all(this.pool.workers.map((worker) => worker.measure()));
    return this.combined.print(await snapshotOf(this.registry));
  }

  /** The edge leaves the cluster last, since it follows publishes for as long as it serves. */
  async stop(): Promise<void> {
    this.port.release();
    await this.pool.stop();
    await this.follower?.stop();
    this.link?.close();
  }

  private get servingWorkers(): number {
    return this.pool.workers.filter(({ isServing }) => isServing).length;
  }

  private follow(link: RedisLink, { forwards }: Declarations): Follower<Release> {
    const { site, keys, pool, followerMetrics } = this;
    const { settings } = site;
    const follower = new Follower<Release>({
      settings,
      link,
      keys,
      log: this.logs.log,
      name: settings['edge.name'] ?? `${hostname()}:${this.port.number}`,
      workers: settings['edge.workers'],
      forwards,
      cacheFile: cacheFileOf(site),
      load: (release) => pool.load(release).then(() => release),
      unload: (release) => pool.unload(release),
      activate: (serving) => pool.serve(serving),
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
