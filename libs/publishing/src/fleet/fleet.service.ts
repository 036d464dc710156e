import { Inject, Injectable } from '@nestjs/common';
import { Leader, type Link } from '@samovar/cluster';
import { releaseIdOf } from '@samovar/release';
import type { Fleet, FleetStatus, LogEntry, TemplateStatistics } from '../api';
import { CompileService } from '../candidates/compile.service';
import { LINK } from '../tokens';
import { RecentLogs } from './recent-logs';

/** Reports what the edges should serve, from the latest activation, and what they do serve, from their heartbeats. */
@Injectable()
export class FleetService implements Fleet {
  constructor(
    private readonly leader: Leader,
    private readonly compiles: CompileService,
    private readonly ownLogs: RecentLogs,
    @Inject(LINK) private readonly link: Link,
  ) {}

  async status(): Promise<FleetStatus> {
    const { fleet, activation } = this.leader;
    const canary = activation?.canary ?? null;
    return {
      cluster: this.link.cluster,
      connected: this.link.isConnected,
      live: activation && releaseIdOf(activation.release),
      candidate: this.compiles.candidate?.release ?? null,
      canary: canary && { release: releaseIdOf(canary.release), percent: canary.percent, ...fleet.sides() },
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
