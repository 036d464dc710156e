import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Leader } from '@samovar/cluster';
import type { SiteConfig } from '@samovar/config';
import { HistoryService } from '../history/history.service';
import { PublishService } from '../publish/publish.service';
import { SITE } from '../tokens';
import { errors, judge, latency, notFound } from './signals';

const RETRY_MS = 10_000;

/** Rolls back a canary that is clearly worse than the live release. */
@Injectable()
export class CanaryWatcher implements OnApplicationBootstrap, OnModuleDestroy {
  private timer?: NodeJS.Timeout;
  private notBefore = 0;

  constructor(
    private readonly leader: Leader,
    private readonly history: HistoryService,
    private readonly publisher: PublishService,
    @Inject(SITE) private readonly site: SiteConfig,
  ) {}

  onApplicationBootstrap(): void {
    const { 'staging.canary.autoRollback': isOn, 'cluster.heartbeat': heartbeat } = this.site.settings;
    if (isOn) this.timer = setInterval(() => void this.evaluate(), heartbeat / 2).unref();
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
  }

  private async evaluate(): Promise<void> {
    const { current } = this.history;
    // The counts belong to the cluster's latest activation, which lags the record's during a publish.
    if (!current?.canary || current.sequence !== this.leader.sequence) return;
    if (performance.now() < this.notBefore) return;
    const { onCanary, onLive } = this.leader.fleet.sides();
    const { settings } = this.site;
    const signals = [errors];
    if (settings['staging.canary.judgeNotFound']) signals.push(notFound);
    if (settings['staging.canary.judgeLatency']) signals.push(latency);
    const fault = judge(signals, onCanary, onLive, {
      minRequests: settings['staging.canary.minRequests'],
      falseAlarmRate: settings['staging.canary.falseAlarmRate'],
    });
    if (fault === null) return;

    this.notBefore = Infinity;
    const message = `automatic rollback: canary ${current.canary.release} ${fault}`;
    this.notBefore = await this.publisher.endCanary(current, message, { operator: 'staging' }).then(
      () => 0,
      // The failure needs no report here, because the audit trail has it.
      () => performance.now() + RETRY_MS,
    );
  }
}
