import { type DynamicModule, type INestApplicationContext, Module } from '@nestjs/common';
import { Leader, type Link } from '@samovar/cluster';
import type { SiteConfig } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import { Registry } from 'prom-client';
import type { Mode, Operators, Services } from './api';
import { CanaryWatcher } from './canary/canary.watcher';
import { CompileThread } from './compile/compile-thread';
import { CompileService } from './compile/compile.service';
import { FleetService } from './fleet/fleet.service';
import { RecentLogs } from './fleet/recent-logs';
import { AuditService } from './history/audit.service';
import { HistoryService } from './history/history.service';
import { StagingMetrics } from './metrics/staging-metrics';
import { StateGauges } from './metrics/state-gauges';
import { PreviewHost } from './preview/preview-host';
import { PreviewService } from './preview/preview.service';
import { Activator } from './publish/activator';
import { PublishService } from './publish/publish.service';
import { CompileQueue } from './queue/compile-queue';
import { StagingRecord } from './record/record';
import { LINK, LOG, MODE, OPERATORS, SITE } from './tokens';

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
