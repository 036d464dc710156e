import { Module } from '@nestjs/common';
import { HistoryModule } from '../history/history.module';
import { MetricsModule } from '../metrics/metrics.module';
import { CompileService } from './compile.service';
import { UploadService } from './upload.service';

/** Compiles the sources into candidate releases. */
@Module({
  imports: [HistoryModule, MetricsModule],
  providers: [CompileService, UploadService],
  exports: [CompileService, UploadService],
})
export class CompileModule {}
