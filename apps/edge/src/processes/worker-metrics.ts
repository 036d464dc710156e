import { PREFIX } from '@samovar/telemetry';
import { Counter, Gauge, type Registry } from 'prom-client';

/** How an edge's workers are doing, whether it has one or many. */
export class WorkerMetrics {
  readonly restarts: Counter;

  constructor(registry: Registry, countListening: () => number) {
    this.restarts = new Counter({
      name: `${PREFIX}worker_restarts_total`,
      help: 'Workers that ended and were replaced.',
      registers: [registry],
    });
    new Gauge({
      name: `${PREFIX}workers`,
      help: 'Processes that take requests.',
      registers: [registry],
      collect(): void {
        this.set(countListening());
      },
    });
  }
}
