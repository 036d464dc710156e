import { type BeforeApplicationShutdown, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { RedisLink, RedisSessionStore } from '@samovar/cluster';
import { Edge, HttpServer } from '@samovar/http';

/** Stops things in the order in which they stop being needed. */
@Injectable()
export class EdgeService implements BeforeApplicationShutdown, OnApplicationShutdown {
  constructor(
    private readonly server: HttpServer,
    private readonly edge: Edge,
    private readonly link: RedisLink,
    private readonly sessions: RedisSessionStore,
  ) {}

  beforeApplicationShutdown(): Promise<void> {
    return this.server.drain();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.edge.stop();
    this.link.close();
    this.sessions.close();
  }
}
