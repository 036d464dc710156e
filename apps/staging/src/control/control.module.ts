import { type DynamicModule, Module } from '@nestjs/common';
import { ControlController } from './control.controller';

@Module({ controllers: [ControlController] })
export class ControlModule {
  static over(services: DynamicModule): DynamicModule {
    return { module: ControlModule, imports: [services] };
  }
}
