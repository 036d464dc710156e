import type { Compilation, Progress, Services } from '@samovar/publishing';
import { setTimeout as sleep } from 'node:timers/promises';

const TIMEOUT_MILLIS = 1500;
/** The scan of a site with fewer templates is always awaited. */
const MANY_TEMPLATES = 200;
/**
 * A scan this soon after a slow one has little to do, and is awaited. Otherwise a slow machine could time out
 * on every reload, and show the progress bar for ever.
 */
const WARM_MILLIS = 10_000;

/** Compares the sources with the live release. That compiles whatever has changed, which may be most of a large site. */
export class ChangeScanner {
  /** The result of the last scan that finished. */
  latest?: Compilation;
  private slowScan?: { progress: Progress };
  private warmUntil = 0;

  constructor(private readonly services: Pick<Services, 'compiles' | 'history'>) {}

  /** Returns the result of a new scan, or the progress of one that is taking long. */
  async scan(): Promise<Compilation | Progress> {
    if (this.slowScan) return this.slowScan.progress;
    const isLarge = (await this.services.history.snapshot()).templates.size >= MANY_TEMPLATES;
    const isWarm = Date.now() < this.warmUntil;
    const watch: { progress: Progress } = { progress: { stage: 'waiting', done: 0, total: 0 } };
    const running = this.services.compiles
      .dryRun((progress) => (watch.progress = progress))
      .then((scan) => (this.latest = scan))
      .finally(() => {
        if (this.slowScan !== watch && !isWarm) return;
        this.slowScan = undefined;
        this.warmUntil = Date.now() + WARM_MILLIS;
      });
    if (isWarm || !isLarge) return running;
    return (await Promise.race([running, sleep(TIMEOUT_MILLIS)])) ?? (this.slowScan = watch).progress;
  }
}
