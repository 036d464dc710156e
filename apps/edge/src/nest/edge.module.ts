import { type DynamicModule, Module } from '@nestjs/common';
import { RedisLink, RedisSessionStore } from '@samovar/cluster';
import { type SiteConfig, dataFolder } from '@samovar/config';
import { Edge, type EdgeMetrics, HttpServer } from '@samovar/http';
import { readKeyring } from '@samovar/release';
import type { Logs } from '@samovar/telemetry';
import path from 'node:path';
import type { Plan } from '../plan';
import { EdgeService } from './edge.service';

/** What outlives the application, because the process needs it before and after. */
export interface Surroundings {
  readonly logs: Logs;
  readonly metrics: EdgeMetrics;
  readonly onSwitch?: () => void;
}

@Module({})
export class EdgeModule {
  static register(plan: Plan, surroundings: Surroundings, server: HttpServer): DynamicModule {
    const { settings } = plan.site;
    return {
      module: EdgeModule,
      providers: [
        { provide: HttpServer, useValue: server },
        { provide: RedisSessionStore, useFactory: () => RedisSessionStore.open(settings) },
        { provide: RedisLink, useFactory: () => RedisLink.open(settings, 'edge', surroundings.logs.log) },
        {
          provide: Edge,
          inject: [RedisLink, RedisSessionStore],
          useFactory: async (link: RedisLink, sessions: RedisSessionStore) =>
            Edge.start({
              ...plan,
              ...surroundings,
              link,
              sessions,
              keys: await readKeyring(settings['cluster.publicKeys']),
              cacheFile: cacheFileOf(plan.site),
            }),
        },
        EdgeService,
      ],
    };
  }
}

function cacheFileOf(site: SiteConfig): string | undefined {
  const { settings } = site;
  const isOn = settings['edge.cache'] ?? settings['server.data'] !== undefined;
  const name = `${encodeURIComponent(settings['cluster.name'])}.cache`;
  return isOn ? path.join(dataFolder(site), 'edge', name) : undefined;
}
