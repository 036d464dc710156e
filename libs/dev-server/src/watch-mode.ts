import type { Change, SiteWatcher } from '@samovar/builder';
import { SerialQueue, messageOf } from '@samovar/common';
import { type Description, errorsOf } from '@samovar/compile-service';
import type { Authoring } from '@samovar/host';
import type { CompileService } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { LiveReload } from './live-reload';
import type { LocalEdge } from './local-edge';
import type { Recompiler } from './recompiler';
import { faultPage, siteErrorPage } from './error-pages';

interface Parts {
  readonly compiles: CompileService;
  readonly recompiler: Recompiler;
  readonly edge: LocalEdge;
  readonly log: Log;
}

/** `--watch`: takes in each change to the site's files, and then reloads the browsers. */
export class WatchMode {
  readonly reload = new LiveReload();
  /** Says why the last change could not be taken in. */
  problemPage: string | null = null;

  private readonly serial = new SerialQueue();
  private watcher?: { readonly files: string; readonly watcher: SiteWatcher };
  private pending: Change | null = null;
  private isActive = false;
  /** What the browsers were last told of. */
  private shown = '';
  private restarts = 0;

  constructor(private readonly parts: Parts) {}

  get authoring(): Authoring {
    const { reload, parts } = this;
    return {
      get script() {
        return reload.script;
      },
      faultPage(fault) {
        const { latest } = parts.compiles;
        return faultPage(fault, latest?.after, errorsOf(latest?.diagnostics ?? []));
      },
    };
  }

  /** Resolves once every change that has been noticed is taken in. */
  settled(): Promise<void> {
    return this.serial.idle();
  }

  /** Call it before the sources are read, so that no change falls in between. */
  async watch({ site, moduleFiles: declared }: Description): Promise<void> {
    const moduleFiles = [...new Set([...declared, ...this.parts.edge.moduleFiles])].sort();
    const files = JSON.stringify([this.restarts, moduleFiles]);
    if (files === this.watcher?.files) return;
    // It brings the whole compiler with it, which this thread otherwise has no use for.
    const { watchSite } = await import('@samovar/builder');
    const watcher = watchSite({ site, moduleFiles }, (change) => this.notice(change));
    await watcher.ready;
    const earlier = this.watcher;
    this.watcher = { files, watcher };
    await earlier?.watcher.close();
  }

  /** Changes are only noted until the server has started. */
  begin(): void {
    this.isActive = true;
    this.shown = this.outlook();
    void this.serial.run(() => this.takeIn());
  }

  async close(): Promise<void> {
    this.isActive = false;
    this.reload.close();
    await this.watcher?.watcher.close();
  }

  private notice(change: Change): void {
    if (this.pending !== 'site') this.pending = change;
    void this.serial.run(() => this.takeIn());
  }

  private async takeIn(): Promise<void> {
    const { pending } = this;
    if (!this.isActive || !pending) return;
    this.pending = null;
    try {
      // After a failure any file may be the cure, such as one that an application imports.
      await (pending === 'site' || this.problemPage !== null ? this.restart() : this.recompile());
      this.problemPage = null;
    } catch (error) {
      const page = siteErrorPage(error);
      if (page !== this.problemPage) this.parts.log.error(messageOf(error));
      this.problemPage = page;
    }
    const outlook = this.outlook();
    if (outlook !== this.shown) this.reload.announce();
    this.shown = outlook;
  }

  private async recompile(): Promise<void> {
    const { recompiler } = this.parts;
    await recompiler.activate(await recompiler.compile({ kind: 'all' }), 'the sources changed');
  }

  private async restart(): Promise<void> {
    const { compiles, edge, log } = this.parts;
    const description = await compiles.refresh();
    this.restarts++;
    await this.watch(description);
    // The old applications stop first, since the new may need what they hold, such as a database's lock.
    await edge.close();
    await this.recompile();
    await edge.start(description, { authoring: this.authoring });
    await this.watch(description);
    log.info('restarted the applications');
  }

  /** Differs whenever some page may look different. */
  private outlook(): string {
    const { compiles, edge } = this.parts;
    return JSON.stringify([
      this.restarts,
      this.problemPage,
      edge.running?.serving?.live.id,
      compiles.latest?.diagnostics,
    ]);
  }
}
