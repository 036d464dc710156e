import { Controller, Get, Inject, ServiceUnavailableException } from '@nestjs/common';
import type { Probes } from '@samovar/telemetry';
import { PROBES } from './probes';

@Controller()
export class HealthController {
  constructor(@Inject(PROBES) private readonly probes: Probes) {}

  @Get('healthz')
  liveness(): string {
    return 'ok\n';
  }

  @Get('readyz')
  readiness(): string {
    const reason = this.probes.whyNotReady();
    if (reason !== null) throw new ServiceUnavailableException(reason);
    return 'ready\n';
  }
}
