import { Module } from '@nestjs/common';
import { CompileModule } from '../candidates/compile.module';
import { HistoryModule } from '../history/history.module';
import { PreviewService } from './preview.service';

/** Runs candidates and snippets without publishing them. */
@Module({ imports: [CompileModule, HistoryModule], providers: [PreviewService], exports: [PreviewService] })
export class PreviewModule {}
