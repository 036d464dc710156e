import { Module } from '@nestjs/common';
import { HistoryModule } from '../history/history.module';
import { WebhookService } from './webhook.service';

/** Tells other systems of each change and refusal. */
@Module({ imports: [HistoryModule], providers: [WebhookService], exports: [WebhookService] })
export class WebhookModule {}
