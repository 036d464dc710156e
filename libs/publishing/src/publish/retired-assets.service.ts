import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Leader, type RetiredAsset } from '@samovar/cluster';
import { SerialQueue, messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { type AssetTable, keepsRetiredAssets } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import type { Activation } from '../api';
import { StagingRecord } from '../record/record';
import { LOG, SITE } from '../tokens';

/** How often the files are compared with what Redis holds, which it may have lost. */
const REPAIR_EVERY_MILLIS = 5000;

/** Keeps in Redis the static files that only earlier releases have, since pages from those still ask for them. */
@Injectable()
export class RetiredAssetsService implements OnApplicationShutdown {
  private readonly serial = new SerialQueue();
  private tables = new Map<string, AssetTable>();
  private listed: { readonly key: string; readonly assets: readonly RetiredAsset[] } | undefined;
  private timer?: NodeJS.Timeout;
  private problem: string | null = null;

  constructor(
    private readonly stored: StagingRecord,
    private readonly leader: Leader,
    @Inject(SITE) private readonly site: SiteConfig,
    @Inject(LOG) private readonly log: Log,
  ) {}

  /** Call it after each activation. It works in the background, and logs a failure once. */
  update(): void {
    this.timer ??= setInterval(() => this.serial.isIdle && this.update(), REPAIR_EVERY_MILLIS).unref();
    void this.serial.run(async () => {
      const problem = await this.write().catch(messageOf);
      if (problem && problem !== this.problem)
        this.log.warn(`cannot keep earlier static files in Redis: ${problem}`);
      this.problem = problem;
    });
  }

  onApplicationShutdown(): Promise<void> {
    clearInterval(this.timer);
    return this.serial.idle();
  }

  /** Gives what is wrong, if anything. */
  private async write(): Promise<string | null> {
    const { activations, releases } = this.stored;
    const current = activations.entries.at(-1);
    if (!current || this.leader.isRecordBehind || !this.leader.isAnnounced) return null;
    const key = JSON.stringify([current.sequence, releases.ids]);
    if (this.listed?.key !== key) this.listed = { key, assets: await this.list([...activations.entries]) };
    else if (this.listed.assets.length === 0 && !this.problem) return null;
    const lacking = await this.leader.retiredAssets.update(current.sequence, this.listed.assets, (hash) =>
      releases.read(hash),
    );
    return lacking > 0
      ? 'it is three quarters full, so an edge that has just started cannot serve them all'
      : null;
  }

  /** The most recently retired come first. */
  private async list(activations: readonly Activation[]): Promise<RetiredAsset[]> {
    const { releases } = this.stored;
    const kept = new Set(releases.ids);
    const keptMillis = this.site.settings['assets.keepRemoved'];
    const tables = new Map<string, AssetTable>();
    const seen = new Set<string>();
    const retired: RetiredAsset[] = [];
    for (let index = activations.length - 1; index >= 0; index--) {
      const { live, canary } = activations[index]!;
      const ended = activations[index + 1]?.time;
      for (const id of canary ? [live, canary.release] : [live]) {
        if (tables.has(id) || !kept.has(id)) continue;
        const table = this.tables.get(id) ?? (await releases.assetsOf(id));
        tables.set(id, table);
        if (ended !== undefined && !keepsRetiredAssets(table, keptMillis)) continue;
        for (const [path, { hash, contentType }] of table.assets) {
          if (ended !== undefined && !seen.has(hash + path))
            retired.push({ path, hash, contentType, retired: ended });
          seen.add(hash + path);
        }
      }
    }
    this.tables = tables;
    return retired;
  }
}
