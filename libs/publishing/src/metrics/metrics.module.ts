import { Module } from '@nestjs/common';
import { HistoryModule } from '../history/history.module';
import { StagingMetrics } from './staging-metrics';
import { StateGauges } from './state-gauges';

/** Reports staging's work and state to Prometheus. */
@Module({ imports: [HistoryModule], providers: [StagingMetrics, StateGauges], exports: [StagingMetrics] })
export class MetricsModule {}
