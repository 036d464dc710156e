import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import { StagingRecord } from '../record/record';
import { LOG, SITE } from '../tokens';
import { HistoryService } from './history.service';
import { entriesInUse } from './retention';

const INTERVAL_MILLIS = 3_600_000;

/** Applies `cluster.retention` as staging starts, and `staging.history.maxAge` then and every hour. */
@Injectable()
export class RecordPruner implements OnApplicationBootstrap, OnModuleDestroy {
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly stored: StagingRecord,
    private readonly history: HistoryService,
    @Inject(SITE) private readonly site: SiteConfig,
    @Inject(LOG) private readonly log: Log,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    await this.history.prune();
    const maxAge = this.site.settings['staging.history.maxAge'];
    if (!maxAge) return;
    this.timer = setInterval(() => void this.removeOlderThan(maxAge), INTERVAL_MILLIS).unref();
    await this.removeOlderThan(maxAge);
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
  }

  private async removeOlderThan(maxAge: number): Promise<void> {
    const { activations, audit, releases } = this.stored;
    const oldest = Date.now() - maxAge;
    const inUse = entriesInUse(activations.entries, releases.ids);
    try {
      await activations.retain((entry) => entry.time >= oldest || inUse.has(entry));
      await audit.retain(({ time }) => time >= oldest);
    } catch (error) {
      this.log.warn(`cannot prune the history: ${messageOf(error)}`);
    }
  }
}
