import { Module } from '@nestjs/common';
import { CompileModule } from '../candidates/compile.module';
import { HistoryModule } from '../history/history.module';
import { FleetService } from './fleet.service';

/** Reports the edges' status, statistics and logs. */
@Module({ imports: [CompileModule, HistoryModule], providers: [FleetService], exports: [FleetService] })
export class FleetModule {}
