import { type DynamicModule, Module } from '@nestjs/common';
import { Leader, type Link } from '@samovar/cluster';
import { CompileQueue, CompileThread } from '@samovar/compile-service';
import {
  AccessControl,
  LINK,
  LOG,
  MODE,
  type Mode,
  PreviewHost,
  RecentLogs,
  SITE,
  StagingRecord,
} from '@samovar/publishing';
import { Registry } from 'prom-client';
import type { ServerContext } from './context';

/** The parts that `staging` builds on Redis and the disk, and `serve` keeps in memory. */
export interface Backend {
  readonly mode: Mode;
  readonly link: Link;
  readonly leader: Leader;
  readonly record: StagingRecord;
  readonly thread: CompileThread;
  readonly queue: CompileQueue;
  readonly previewHost: PreviewHost;
}

/** Offers every feature module the objects that were opened outside Nest. Their opener closes them. */
@Module({})
export class InfrastructureModule {
  static with(context: ServerContext, backend: Backend): DynamicModule {
    const providers = [
      { provide: SITE, useValue: context.site },
      { provide: LOG, useValue: context.log },
      { provide: RecentLogs, useValue: context.recentLogs },
      { provide: Registry, useValue: context.registry },
      { provide: AccessControl, useValue: context.access },
      { provide: MODE, useValue: backend.mode },
      { provide: LINK, useValue: backend.link },
      { provide: Leader, useValue: backend.leader },
      { provide: StagingRecord, useValue: backend.record },
      { provide: CompileThread, useValue: backend.thread },
      { provide: CompileQueue, useValue: backend.queue },
      { provide: PreviewHost, useValue: backend.previewHost },
    ];
    return { module: InfrastructureModule, global: true, providers, exports: providers };
  }
}
