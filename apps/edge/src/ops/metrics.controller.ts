import { Controller, Get, Header, Inject } from '@nestjs/common';
import type { Probes } from '@samovar/telemetry';
import { Registry } from 'prom-client';
import { PROBES } from './probes';

@Controller()
export class MetricsController {
  constructor(@Inject(PROBES) private readonly probes: Probes) {}

  @Get('metrics')
  @Header('Content-Type', Registry.PROMETHEUS_CONTENT_TYPE)
  metrics(): Promise<string> {
    return this.probes.metrics();
  }
}
