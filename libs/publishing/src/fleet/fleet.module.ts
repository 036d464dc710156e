import { Module } from '@nestjs/common';
import { CompileModule } from '../candidates/compile.module';
import { FleetService } from './fleet.service';

/** Reports the edges' status, statistics and logs. */
@Module({ imports: [CompileModule], providers: [FleetService], exports: [FleetService] })
export class FleetModule {}
