import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import type { Probes } from '@samovar/telemetry';
import { HealthController } from './health.controller';
import { MetricsController } from './metrics.controller';
import { PlainTextFilter } from './plain-text.filter';
import { PROBES } from './probes';

@Module({
  controllers: [HealthController, MetricsController],
  providers: [{ provide: APP_FILTER, useClass: PlainTextFilter }],
})
export class OpsModule {
  static register(probes: Probes): DynamicModule {
    return { module: OpsModule, providers: [{ provide: PROBES, useValue: probes }] };
  }
}
