import type { Compilation, Progress, Services } from '@samovar/publishing';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MILLIS = 1500;
/** A smaller site is always waited for. */
const MANY_TEMPLATES = 200;
/** Soon after one survey the next has little to do. Waiting for it keeps a slow machine from showing progress for ever. */
const WARM_MILLIS = 10_000;

/** Compares the sources with the live release. That compiles whatever has changed, which may be most of a large site. */
export class Surveyor {
  /** The last survey to end. */
  latest?: Compilation;
  private overdue?: { progress: Progress };
  private warmUntil = 0;

  constructor(private readonly services: Pick<Services, 'compiles' | 'history'>) {}

  /** A new survey, or else the progress of one that is taking long. */
  async survey(): Promise<Compilation | Progress> {
    if (this.overdue) return this.overdue.progress;
    const isLarge = (await this.services.history.snapshot()).templates.size >= MANY_TEMPLATES;
    const isWarm = Date.now() < this.warmUntil;
    const watch: { progress: Progress } = { progress: { stage: 'waiting', done: 0, total: 0 } };
    const running = this.services.compiles
      .dryRun((progress) => (watch.progress = progress))
      .then((survey) => (this.latest = survey))
      .finally(() => {
        if (this.overdue !== watch && !isWarm) return;
        this.overdue = undefined;
        this.warmUntil = Date.now() + WARM_MILLIS;
      });
    if (isWarm || !isLarge) return running;
    return (await Promise.race([running, sleep(PATIENCE_MILLIS)])) ?? (this.overdue = watch).progress;
  }
}
