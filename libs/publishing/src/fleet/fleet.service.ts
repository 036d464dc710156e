import { Inject, Injectable } from '@nestjs/common';
import { Leader, type Link, type SideTally, percentileOf } from '@samovar/cluster';
import type { SiteConfig } from '@samovar/config';
import { releaseIdOf } from '@samovar/release';
import type { CanarySide, Durations, Fleet, FleetStatus, LogEntry, TemplateStatistics } from '../api';
import { CompileService } from '../candidates/compile.service';
import { failingForwards } from '../guards/broken-forwards';
import { HistoryService } from '../history/history.service';
import { LINK, SITE } from '../tokens';
import { problemsOf } from './problems';
import { RecentLogs } from './recent-logs';

/** Reports what the edges should serve, from the latest activation, and what they do serve, from their heartbeats. */
@Injectable()
export class FleetService implements Fleet {
  constructor(
    private readonly leader: Leader,
    private readonly compiles: CompileService,
    private readonly history: HistoryService,
    private readonly ownLogs: RecentLogs,
    @Inject(LINK) private readonly link: Link,
    @Inject(SITE) private readonly site: SiteConfig,
  ) {}

  async status(): Promise<FleetStatus> {
    const redisMemory = await this.link.readMemory();
    const forwardProblems = await this.forwardProblems();
    const { fleet, activation, isAnnounced, isRecordBehind } = this.leader;
    const canary = activation?.canary ?? null;
    const { onCanary, onLive } = fleet.sides();
    const status = {
      cluster: this.link.cluster,
      connected: this.link.isConnected,
      live: activation && releaseIdOf(activation.release),
      candidate: this.compiles.candidate?.release ?? null,
      canary: canary && {
        release: releaseIdOf(canary.release),
        percent: canary.percent,
        onCanary: sideOf(onCanary),
        onLive: sideOf(onLive),
      },
      edges: fleet.edges(),
      redisMemory,
    };
    const quorum = this.site.settings['staging.requireEdges'];
    return {
      ...status,
      problems: problemsOf({ ...status, isAnnounced, isRecordBehind, quorum, forwardProblems }),
    };
  }

  private async forwardProblems(): Promise<string[]> {
    const forwards = this.leader.fleet.forwards();
    // The status is needed most when something is broken, as the stored release may be.
    const live = forwards.length > 0 ? await this.history.live().catch(() => undefined) : undefined;
    return live ? failingForwards(forwards, live) : [];
  }

  async statistics(): Promise<TemplateStatistics[]> {
    return this.leader.fleet.telemetry.statistics();
  }

  durations(): Durations {
    return this.leader.fleet.telemetry.durations;
  }

  async logs(): Promise<LogEntry[]> {
    return [...this.ownLogs.entries(), ...this.leader.fleet.telemetry.logs()].sort((a, b) => b.time - a.time);
  }
}

function sideOf({ durations, ...counts }: SideTally): CanarySide {
  return { ...counts, medianMillis: percentileOf(durations, 0.5), p95Millis: percentileOf(durations, 0.95) };
}
