import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Activator, PublishService } from '@samovar/publishing';
import type { Closers } from './closers';
import type { GrpcTransport } from './control/transport';
import { type Backing, StagingModule, type Surroundings } from './staging.module';

/** Failures reach the command, which explains them. */
const OPTIONS = { logger: false, abortOnError: false } as const;

export interface Application {
  readonly app: INestApplicationContext;
  readonly control: GrpcTransport | null;
}

/** Wires the services, and hands the record's last word to the cluster before any operator is heard. */
export async function openApplication(
  surroundings: Surroundings,
  backing: Backing,
  closers: Closers,
): Promise<Application> {
  const { site } = surroundings;
  const services = StagingModule.with(surroundings, backing);
  const prepare = async (app: INestApplicationContext): Promise<void> => {
    closers.add(app);
    // While the control API is still open, so that whoever asked for a change hears how it ended.
    closers.add(app.get(PublishService));
    await app.get(Activator).restore();
  };

  if (backing.mode === 'serve' && !site.properties.has('staging.grpc.port')) {
    const app = await NestFactory.createApplicationContext(services, OPTIONS);
    await prepare(app);
    return { app, control: null };
  }

  // Loading gRPC takes a noticeable part of a second, which most runs of `serve` are spared.
  const { ControlModule } = await import('./control/control.module.js');
  const { GrpcTransport } = await import('./control/transport.js');
  const control = new GrpcTransport(site.settings);
  const app = await NestFactory.createMicroservice(ControlModule.over(services), {
    ...OPTIONS,
    strategy: control,
  });
  await prepare(app);
  await app.listen();
  return { app, control };
}
