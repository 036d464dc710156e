import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { Settings } from '@samovar/config';
import { OpsServer, type Probes } from '@samovar/telemetry';
import { OpsModule } from './ops.module';

export interface RunningOps {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the health and metrics controllers on `server.opsPort`, which must be set. */
export async function startOps(settings: Settings, probes: Probes): Promise<RunningOps> {
  const adapter = new FastifyAdapter({ skipMiddie: true });
  const options = { logger: false, abortOnError: false, bodyParser: false } as const;
  const app = await NestFactory.create(OpsModule.register(probes), adapter, options);
  await app.init();
  const fastify = adapter.getInstance();
  await fastify.ready();
  const server = await OpsServer.listen(settings, (request, response) => fastify.routing(request, response));
  return {
    url: server.url,
    async close() {
      await server.close();
      await app.close();
    },
  };
}
