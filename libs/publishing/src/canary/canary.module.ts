import { Module } from '@nestjs/common';
import { HistoryModule } from '../history/history.module';
import { PublishModule } from '../publish/publish.module';
import { CanaryWatcher } from './canary.watcher';

/** Rolls back a failing canary automatically. */
@Module({ imports: [HistoryModule, PublishModule], providers: [CanaryWatcher] })
export class CanaryModule {}
