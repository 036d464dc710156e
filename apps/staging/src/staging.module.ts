import { type DynamicModule, type INestApplicationContext, Module } from '@nestjs/common';
import { Leader, type Link } from '@samovar/cluster';
import { CompileQueue, CompileThread } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import {
  Activator,
  AuditService,
  CanaryWatcher,
  CompileService,
  FleetService,
  HistoryService,
  LINK,
  LOG,
  MODE,
  type Mode,
  OPERATORS,
  type Operators,
  PreviewHost,
  PreviewService,
  PublishService,
  RecentLogs,
  SITE,
  type Services,
  StagingMetrics,
  StagingRecord,
  StateGauges,
} from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { Registry } from 'prom-client';

/** What `staging` takes from Redis and the disk, and `serve` from memory. */
export interface Backing {
  readonly mode: Mode;
  readonly link: Link;
  readonly leader: Leader;
  readonly record: StagingRecord;
  readonly thread: CompileThread;
  readonly queue: CompileQueue;
  readonly previewHost: PreviewHost;
}

/** What every server has. */
export interface Surroundings {
  readonly site: SiteConfig;
  readonly log: Log;
  readonly recentLogs: RecentLogs;
  readonly registry: Registry;
  readonly access: Operators;
}

/** The services. Whoever opened the parts that they are given closes them. */
@Module({
  providers: [
    Activator,
    AuditService,
    CanaryWatcher,
    CompileService,
    FleetService,
    HistoryService,
    PreviewService,
    PublishService,
    StagingMetrics,
    StateGauges,
  ],
  exports: [AuditService, CompileService, FleetService, HistoryService, PublishService],
})
export class StagingModule {
  static with(surroundings: Surroundings, backing: Backing): DynamicModule {
    return {
      module: StagingModule,
      providers: [
        { provide: SITE, useValue: surroundings.site },
        { provide: LOG, useValue: surroundings.log },
        { provide: RecentLogs, useValue: surroundings.recentLogs },
        { provide: Registry, useValue: surroundings.registry },
        { provide: OPERATORS, useValue: surroundings.access },
        { provide: MODE, useValue: backing.mode },
        { provide: LINK, useValue: backing.link },
        { provide: Leader, useValue: backing.leader },
        { provide: StagingRecord, useValue: backing.record },
        { provide: CompileThread, useValue: backing.thread },
        { provide: CompileQueue, useValue: backing.queue },
        { provide: PreviewHost, useValue: backing.previewHost },
      ],
      exports: [LOG, OPERATORS],
    };
  }
}

export function servicesOf(app: INestApplicationContext): Services {
  return {
    compiles: app.get(CompileService),
    publisher: app.get(PublishService),
    history: app.get(HistoryService),
    fleet: app.get(FleetService),
    audit: app.get(AuditService),
    preview: app.get(PreviewService),
  };
}
