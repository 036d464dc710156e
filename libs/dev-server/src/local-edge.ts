import { FollowerMetrics, type LocalCluster } from '@samovar/cluster';
import { SerialQueue } from '@samovar/common';
import { ModuleLoader, type SiteConfig, type SiteModules } from '@samovar/config';
import { type Host, type HostOptions, MemorySessionStore } from '@samovar/host';
import { Edge, PageMetrics } from '@samovar/http';
import { OperationError, type PreviewHost } from '@samovar/publishing';
import type { Logs } from '@samovar/telemetry';
import type { Registry } from 'prom-client';

type SiteCode = Pick<HostOptions, 'site' | 'declarations' | 'modules' | 'applicationsHash'>;
type StartOptions = Pick<HostOptions, 'authoring' | 'onProgress'>;

interface LocalEdgeOptions {
  readonly site: SiteConfig;
  readonly logs: Logs;
  readonly registry: Registry;
}

/** The edge inside `serve`, whose applications run the previews too. Sessions and metrics outlive a restart. */
export class LocalEdge implements PreviewHost {
  /** This is null until the edge has started, and while it restarts. */
  running: Edge | null = null;

  private readonly serial = new SerialQueue();
  private readonly sessions = new MemorySessionStore();
  private readonly logs: Logs;
  private readonly metrics: PageMetrics;
  private readonly followerMetrics: FollowerMetrics;
  private modules: SiteModules = new ModuleLoader();

  constructor(
    private readonly cluster: LocalCluster,
    { site, logs, registry }: LocalEdgeOptions,
  ) {
    this.logs = logs;
    this.metrics = new PageMetrics(registry, site.settings);
    this.followerMetrics = new FollowerMetrics(registry);
  }

  /** The site's own code that the last start loaded. */
  get moduleFiles(): readonly string[] {
    return this.modules.files;
  }

  start({ site, declarations, modules, applicationsHash }: SiteCode, options: StartOptions): Promise<void> {
    return this.serial.run(async () => {
      const { cluster, logs, metrics, followerMetrics, sessions } = this;
      this.modules = modules ?? new ModuleLoader();
      this.running = await Edge.start({
        ...options,
        site,
        declarations,
        applicationsHash,
        link: cluster.link('edge'),
        keys: cluster.key.keyring,
        name: site.settings['edge.name'] ?? 'local',
        modules: this.modules,
        logs,
        metrics,
        followerMetrics,
        sessions,
      });
    });
  }

  get(): Promise<Host> {
    return this.serial.run(() => {
      if (this.running) return this.running.host;
      throw new OperationError('unavailable', 'the applications are not running');
    });
  }

  /** Closing does not wait for a start under way, because an application may hang while it starts. */
  async close(): Promise<void> {
    const { running } = this;
    this.running = null;
    await running?.stop();
  }
}
