import { type ApplicationsStatus, type Serving, StartFailed } from '@samovar/cluster';
import { SerialQueue, messageOf } from '@samovar/common';
import { maskUrl } from '@samovar/config';
import { type Release, applicationsHashOf, releaseIdOf } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Applications } from '../protocol';
import type { WorkerHandle } from './worker-handle';
import { type PoolOptions, type PooledRelease, WorkerPool } from './worker-pool';

/** The code that an edge has on its own machine. */
export interface LocalCode {
  readonly builtins: Declarations;
  /** The applications in its SITE folder, with a hash of their modules, or null if it has no site. */
  readonly site: { readonly declarations: Declarations; readonly hash: string } | null;
}

/**
 * An edge's workers: a pool for each version of the applications that is live, a canary or on offer. A release joins
 * the pool that has its applications, so one that changes only templates or files starts nothing.
 */
export class Pools {
  /** By the hash of the applications that a release carries. Null stands for the site's own. */
  private readonly pools = new Map<string | null, WorkerPool>();
  private readonly retiring = new Set<WorkerPool>();
  private readonly switches = new SerialQueue();
  private readonly allowsApplications: boolean;
  private readonly socketFolder: string | undefined;
  private code!: LocalCode;
  private serving: Serving<PooledRelease> | null = null;
  /** The pool that takes new connections. */
  private live: WorkerPool | undefined;
  private poolsMade = 0;
  private starting = 0;
  private isListening = false;
  private isStopping = false;

  constructor(private readonly options: Omit<PoolOptions, 'onConnection' | 'socket'>) {
    this.allowsApplications = options.site.settings['edge.allowApplications'];
    if (this.allowsApplications) this.socketFolder = mkdtempSync(path.join(tmpdir(), 'samovar-'));
    else this.live = this.poolOf(null);
  }

  get workers(): WorkerHandle[] {
    return this.all.flatMap((pool) => pool.workers);
  }

  /** How many workers take new connections. */
  get servingWorkers(): number {
    return this.live?.workers.filter(({ isServing }) => isServing).length ?? 0;
  }

  /** What the edge's heartbeats say of its applications. */
  get status(): ApplicationsStatus {
    const { live, canary } = this.serving ?? {};
    return {
      applications: live && this.nameOf(live.release),
      canaryApplications: canary ? this.nameOf(canary.release.release) : undefined,
      hasEmbeddedDatabase: this.live?.hasEmbeddedDatabase,
      isStarting: this.starting > 0,
    };
  }

  /** Starts the site's own applications, unless a release may bring others. @throws SamovarError */
  async start(code: LocalCode): Promise<void> {
    this.code = code;
    await this.live?.start(code.site);
  }

  /** Resolves when the release could be served, which may take starting its applications. @throws why it cannot */
  async load(release: Release): Promise<PooledRelease> {
    const hash = applicationsHashOf(release);
    if (hash !== null && !this.allowsApplications)
      throw new Error('it carries its applications, and this edge was started without --allow-applications');
    // Serving it would leave out the site's configuration and filters, which may be what guards a page.
    if (hash === null && !this.code.site)
      throw new Error(
        'it carries no applications, and this edge has no SITE. Publish with release.applications=true',
      );

    const pool = this.poolOf(hash);
    try {
      if (!pool.hasStarted)
        await this.startPool(
          pool,
          hash === null ? this.code.site : { release, declarations: this.code.builtins },
        );
      await pool.load(release);
      return { id: release.id, release, pool };
    } finally {
      this.retireUnused();
    }
  }

  unload({ release, pool }: PooledRelease): void {
    pool.unload(release);
    this.retireUnused();
  }

  /**
   * Every worker switches before the new pool takes connections. The old pool passes its requests on from then, so
   * no visitor sees the old release after the new one.
   */
  activate(serving: Serving<PooledRelease>): Promise<void> {
    return this.switches.run(async () => {
      this.serving = serving;
      await Promise.all(this.all.map((pool) => pool.serve(serving)));
      if (this.isListening) await serving.live.pool.listen();
      this.live = serving.live.pool;
      this.retireUnused();
    });
  }

  /** Opens the visitors' port, and resolves with its URL. */
  listen(): Promise<string> {
    return this.switches.run(async () => {
      this.isListening = true;
      const pool = (this.live ??= this.poolOf(null));
      await pool.start(this.code.site);
      await pool.serve(this.serving);
      return pool.listen();
    });
  }

  /** The live pool stops first, since its last requests may need a canary's. */
  async stop(): Promise<void> {
    this.isStopping = true;
    await this.live?.stop();
    await Promise.all(this.all.map((pool) => pool.stop()));
    if (this.socketFolder) rmSync(this.socketFolder, { recursive: true, force: true });
  }

  private get all(): WorkerPool[] {
    return [...this.pools.values(), ...this.retiring];
  }

  private nameOf(release: Release): string {
    const hash = applicationsHashOf(release);
    return hash === null ? `site:${releaseIdOf(this.code.site!.hash)}` : `release:${releaseIdOf(hash)}`;
  }

  private poolOf(hash: string | null): WorkerPool {
    let pool = this.pools.get(hash);
    if (pool) return pool;
    pool = new WorkerPool({
      ...this.options,
      socket: this.socketFolder && path.join(this.socketFolder, String(++this.poolsMade)),
      onConnection: (handle) => this.live!.adopt(handle),
    });
    this.pools.set(hash, pool);
    return pool;
  }

  private async startPool(pool: WorkerPool, applications: Applications<Release> | null): Promise<void> {
    this.starting++;
    try {
      await pool.start(applications);
    } catch (error) {
      // An edge that is stopping has no opinion of the release, and must not hold up the publish with a refusal.
      if (this.isStopping) await new Promise(() => undefined);
      // The reason goes through Redis to the audit trail and the webhooks, and may quote a connection string.
      throw new StartFailed(maskUrl(messageOf(error)));
    } finally {
      this.starting--;
    }
  }

  private retireUnused(): void {
    for (const [hash, pool] of this.pools) {
      if (pool === this.live || pool.isNeeded || this.isStopping) continue;
      this.pools.delete(hash);
      void this.retire(pool);
    }
  }

  private async retire(pool: WorkerPool): Promise<void> {
    this.retiring.add(pool);
    await pool.stop('retire');
    this.retiring.delete(pool);
    this.options.log.info('stopped the workers whose applications no release needs');
  }
}
