import { PREFIX } from '@samovar/telemetry';
import { Counter, Gauge, type Registry } from 'prom-client';

/** Counts an edge's workers and their restarts. */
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
