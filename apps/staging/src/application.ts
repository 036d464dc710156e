import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Activator, PublishService, WebhookService } from '@samovar/publishing';
import type { ServerContext } from './context';
import type { GrpcTransport } from './control/transport';
import { type Backend, InfrastructureModule } from './infrastructure.module';
import { StagingModule } from './staging.module';

/** Nest neither logs nor aborts on a failure, because the CLI reports it. */
const OPTIONS = { logger: false, abortOnError: false } as const;

export interface Application {
  readonly app: INestApplicationContext;
  readonly control: GrpcTransport | null;
}

/** Creates the services, and restores the recorded state to the cluster before the control API opens. */
export async function openApplication(context: ServerContext, backend: Backend): Promise<Application> {
  const { site, resources } = context;
  const infrastructure = InfrastructureModule.with(context, backend);
  const prepare = async (app: INestApplicationContext): Promise<void> => {
    resources.add(app);
    // Publishing closes before the control API does, so that a client still receives the outcome of its
    // change.
    resources.add(app.get(PublishService));
    await app.get(Activator).restore();
    app.get(WebhookService).announceChanges();
  };

  if (backend.mode === 'serve' && !site.properties.has('staging.grpc.port')) {
    const app = await NestFactory.createApplicationContext(StagingModule.with(infrastructure), OPTIONS);
    await prepare(app);
    return { app, control: null };
  }

  // Loading gRPC takes a noticeable part of a second, which most runs of `serve` are spared.
  const { ControlModule } = await import('./control/control.module.js');
  const { GrpcTransport } = await import('./control/transport.js');
  const control = new GrpcTransport(site.settings);
  const app = await NestFactory.createMicroservice(StagingModule.with(infrastructure, ControlModule), {
    ...OPTIONS,
    strategy: control,
  });
  await prepare(app);
  await app.listen();
  return { app, control };
}
