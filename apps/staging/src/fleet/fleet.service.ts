import { Inject, Injectable } from '@nestjs/common';
import { Leader, type Link } from '@samovar/cluster';
import type { Fleet, FleetStatus, LogEntry, TemplateStatistics } from '../api';
import { CompileService } from '../compile/compile.service';
import { HistoryService } from '../history/history.service';
import { LINK } from '../tokens';
import { RecentLogs } from './recent-logs';

/** What the edges should be doing, from the record, beside what they are doing, from their heartbeats. */
@Injectable()
export class FleetService implements Fleet {
  constructor(
    private readonly leader: Leader,
    private readonly history: HistoryService,
    private readonly compiles: CompileService,
    private readonly ownLogs: RecentLogs,
    @Inject(LINK) private readonly link: Link,
  ) {}

  async status(): Promise<FleetStatus> {
    const { fleet } = this.leader;
    const { current } = this.history;
    return {
      cluster: this.link.cluster,
      connected: this.link.isConnected,
      live: current?.live ?? null,
      candidate: this.compiles.candidate?.release ?? null,
      canary: current?.canary ? { ...current.canary, ...fleet.sides() } : null,
      edges: fleet.edges(),
    };
  }

  async statistics(): Promise<TemplateStatistics[]> {
    return this.leader.fleet.telemetry.statistics();
  }

  async logs(): Promise<LogEntry[]> {
    return [...this.ownLogs.entries(), ...this.leader.fleet.telemetry.logs()].sort((a, b) => b.time - a.time);
  }
}
