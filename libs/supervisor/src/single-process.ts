import { EdgeMetrics } from '@samovar/http';
import { type Logs, createRegistry } from '@samovar/telemetry';
import { PageServer } from './page-server';
import type { WorkerConfig } from './worker-config';
import type { ReservedPort } from './reserved-port';
import type { Supervisor } from './supervisor';
import { WorkerMetrics } from './worker-metrics';

/** Serves pages in this process, for an edge with one worker. */
export class SingleProcess implements Supervisor {
  private readonly registry = createRegistry();
  private server: PageServer | undefined;

  constructor(
    private readonly config: WorkerConfig,
    private readonly port: ReservedPort,
    private readonly logs: Logs,
  ) {}

  get hasRelease(): boolean {
    return this.server?.hasRelease ?? false;
  }

  async start(): Promise<string> {
    const { config, port, logs, registry } = this;
    const metrics = new EdgeMetrics(registry, config.site.settings);
    new WorkerMetrics(registry, () => (this.server ? 1 : 0));
    this.server = await PageServer.start(config, { logs, metrics });
    port.release();
    return this.server.listen(port.number);
  }

  metrics(): Promise<string> {
    return this.registry.metrics();
  }

  async stop(): Promise<void> {
    await this.server?.stop();
  }
}
