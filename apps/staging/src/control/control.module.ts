import { Module } from '@nestjs/common';
import { CompileModule, FleetModule, HistoryModule, PublishModule } from '@samovar/publishing';
import { ControlController } from './control.controller';

/** Serves the gRPC control API. */
@Module({
  imports: [CompileModule, FleetModule, HistoryModule, PublishModule],
  controllers: [ControlController],
})
export class ControlModule {}
