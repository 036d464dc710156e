import 'reflect-metadata';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { HttpServer } from '@samovar/http';
import type { Plan } from '../plan';
import { Edge } from '@samovar/http';
import { EdgeModule, type Surroundings } from './edge.module';
import { createFastify } from './fastify';

/** One process's share of an edge: Nest on Fastify, around an `Edge`. */
export class EdgeApplication {
  private constructor(
    private readonly nest: INestApplication,
    private readonly server: HttpServer,
    private readonly edge: Edge,
  ) {}

  /** Starts the applications and tries for a release. It takes no request until `listen`. */
  static async start(plan: Plan, surroundings: Surroundings): Promise<EdgeApplication> {
    const handle = (request: IncomingMessage, response: ServerResponse): void =>
      edge.handle(request, response);
    const server = new HttpServer(plan.site.settings, (request, response) =>
      fastify.routing(request, response),
    );
    const fastify = createFastify(server.raw, handle);
    const nest = await NestFactory.create(
      EdgeModule.register(plan, surroundings, server),
      new FastifyAdapter(Object.assign(fastify, { skipMiddie: true })),
      { logger: false, abortOnError: false, bodyParser: false },
    );
    const edge = nest.get(Edge, { strict: false });
    await nest.init();
    await fastify.ready();
    return new EdgeApplication(nest, server, edge);
  }

  get hasRelease(): boolean {
    return this.edge.serving !== null;
  }

  /** Gives the URL. */
  listen(port: number): Promise<string> {
    return this.server.listen(port);
  }

  stop(): Promise<void> {
    return this.nest.close();
  }
}
