import type { Settings } from '@samovar/config';
import { OVERLOAD_REASONS, type OverloadReason } from '@samovar/host';
import { PREFIX, RequestMetrics } from '@samovar/telemetry';
import { Counter, type Registry } from 'prom-client';

/** The metrics of serving pages. They belong to the process, so they go on when `serve` restarts its applications. */
export class PageMetrics {
  readonly requests: RequestMetrics;
  private readonly overloads: Counter<'reason'>;

  constructor(registry: Registry, settings: Settings) {
    this.requests = new RequestMetrics(registry, settings);
    this.overloads = new Counter({
      name: `${PREFIX}requests_refused_total`,
      help: 'Requests refused or cut short for the sake of the others.',
      labelNames: ['reason'],
      registers: [registry],
    });
    for (const reason of OVERLOAD_REASONS) this.overloads.inc({ reason }, 0);
  }

  recordOverload(reason: OverloadReason): void {
    this.overloads.inc({ reason });
  }
}
