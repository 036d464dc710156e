import { type DynamicModule, type INestApplicationContext, Module } from '@nestjs/common';
import {
  AuditService,
  CanaryModule,
  CompileModule,
  CompileService,
  FleetModule,
  FleetService,
  HistoryModule,
  HistoryService,
  MetricsModule,
  PreviewModule,
  PreviewService,
  PublishModule,
  PublishService,
  type Services,
  WebhookService,
} from '@samovar/publishing';

/** The features that `staging` and `serve` share. */
@Module({
  imports: [
    HistoryModule,
    MetricsModule,
    CompileModule,
    PublishModule,
    CanaryModule,
    FleetModule,
    PreviewModule,
  ],
})
export class StagingModule {
  /** @param modules the infrastructure that the features inject, and the control API if it is on */
  static with(...modules: NonNullable<DynamicModule['imports']>): DynamicModule {
    return { module: StagingModule, imports: modules };
  }
}

export function servicesOf(app: INestApplicationContext): Services {
  return {
    compiles: app.get(CompileService),
    publisher: app.get(PublishService),
    history: app.get(HistoryService),
    fleet: app.get(FleetService),
    audit: app.get(AuditService),
    preview: app.get(PreviewService),
    webhooks: app.get(WebhookService),
  };
}
