import { EdgeMetrics } from '@samovar/http';
import { type Logs, createRegistry } from '@samovar/telemetry';
import type { EdgeApplication } from '../nest/application';
import type { Plan } from '../plan';
import type { ReservedPort } from './port';
import type { Processes } from './processes';
import { WorkerMetrics } from './worker-metrics';

/** An edge with one worker is one process. */
export class SingleProcess implements Processes {
  private readonly registry = createRegistry();
  private application: EdgeApplication | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly port: ReservedPort,
    private readonly logs: Logs,
  ) {}

  get hasRelease(): boolean {
    return this.application?.hasRelease ?? false;
  }

  async start(): Promise<string> {
    const { plan, port, logs, registry } = this;
    const metrics = new EdgeMetrics(registry, plan.site.settings);
    new WorkerMetrics(registry, () => (this.application ? 1 : 0));
    const { EdgeApplication } = await import('../nest/application.js');
    this.application = await EdgeApplication.start(plan, { logs, metrics });
    port.release();
    return this.application.listen(port.number);
  }

  metrics(): Promise<string> {
    return this.registry.metrics();
  }

  async stop(): Promise<void> {
    await this.application?.stop();
  }
}
