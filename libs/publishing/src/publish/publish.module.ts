import { Module } from '@nestjs/common';
import { CompileModule } from '../candidates/compile.module';
import { HistoryModule } from '../history/history.module';
import { MetricsModule } from '../metrics/metrics.module';
import { WebhookModule } from '../webhooks/webhook.module';
import { Activator } from './activator';
import { PublishService } from './publish.service';
import { RetiredAssetsService } from './retired-assets.service';

/** Publishes, promotes and rolls back releases. */
@Module({
  imports: [CompileModule, HistoryModule, MetricsModule, WebhookModule],
  providers: [PublishService, Activator, RetiredAssetsService],
  exports: [PublishService],
})
export class PublishModule {}
