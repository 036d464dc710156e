import type { Change, SiteWatcher } from '@samovar/builder';
import { SerialQueue, messageOf } from '@samovar/common';
import { type Description, errorsOf } from '@samovar/compile-service';
import type { Authoring } from '@samovar/host';
import type { CompileService } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { faultPage, siteErrorPage } from './error-pages';
import { LiveReload } from './live-reload';
import type { LocalEdge } from './local-edge';
import type { Recompiler } from './recompiler';

/** How long after a start the watcher may still report what the applications wrote during it. */
const OWN_WRITES_MILLIS = 250;

interface WatchModeOptions {
  readonly compiles: CompileService;
  readonly recompiler: Recompiler;
  readonly edge: LocalEdge;
  readonly log: Log;
}

/** Implements `--watch`: applies each change to the site's files, and then reloads the browsers. */
export class WatchMode {
  readonly reload = new LiveReload();
  /** The page that says why the last change could not be applied. */
  errorPage: string | null = null;

  private readonly serial = new SerialQueue();
  private watcher?: { readonly files: string; readonly watcher: SiteWatcher };
  private pending: Change | null = null;
  private isActive = false;
  /** The `stateKey` at the last reload of the browsers. */
  private announcedState = '';
  private restarts = 0;
  /** When the applications last finished starting. It is infinite while they start. */
  private startedAt = Infinity;

  constructor(private readonly options: WatchModeOptions) {}

  get authoring(): Authoring {
    const { reload, options } = this;
    return {
      script: (nonce) => reload.script(nonce),
      faultPage(fault) {
        const { latest } = options.compiles;
        return faultPage(fault, latest?.after, errorsOf(latest?.diagnostics ?? []));
      },
    };
  }

  /** Resolves once every change that has been noticed has been applied. */
  settled(): Promise<void> {
    return this.serial.idle();
  }

  /** Starts watching the files. Call it before the sources are read, so that no change is missed. */
  async watch({ site, moduleFiles: declared }: Description): Promise<void> {
    const moduleFiles = [...new Set([...declared, ...this.options.edge.moduleFiles])].sort();
    const files = JSON.stringify([this.restarts, moduleFiles]);
    if (files === this.watcher?.files) return;
    // The import is lazy because the builder loads the whole compiler, which this thread does not otherwise need.
    const { watchSite } = await import('@samovar/builder');
    const watcher = watchSite({ site, moduleFiles }, (change) => this.onChange(change));
    await watcher.ready;
    const earlier = this.watcher;
    this.watcher = { files, watcher };
    await earlier?.watcher.close();
  }

  /** Starts applying changes. Those made while the server was starting have only been noted. */
  begin(): void {
    this.isActive = true;
    this.startedAt = performance.now();
    this.announcedState = this.stateKey();
    void this.serial.run(() => this.applyPending());
  }

  async close(): Promise<void> {
    this.isActive = false;
    this.reload.close();
    await this.watcher?.watcher.close();
  }

  private onChange(change: Change): void {
    // An application that writes a data file as it starts must not restart itself for ever.
    const isOwnWrite = performance.now() < this.startedAt + OWN_WRITES_MILLIS;
    if (this.pending !== 'site')
      this.pending = change === 'site' || (change === 'data' && !isOwnWrite) ? 'site' : 'sources';
    void this.serial.run(() => this.applyPending());
  }

  private async applyPending(): Promise<void> {
    const { pending } = this;
    if (!this.isActive || !pending) return;
    this.pending = null;
    try {
      // After a failure every change restarts, because the fix may be in any file that an application imports.
      await (pending === 'site' || this.errorPage !== null ? this.restart() : this.recompile());
      this.errorPage = null;
    } catch (error) {
      const page = siteErrorPage(error);
      if (page !== this.errorPage) this.options.log.error(messageOf(error));
      this.errorPage = page;
    }
    const state = this.stateKey();
    if (state !== this.announcedState) this.reload.announce();
    this.announcedState = state;
  }

  private async recompile(): Promise<void> {
    const { recompiler } = this.options;
    await recompiler.activate(await recompiler.compile({ kind: 'all' }), 'the sources changed');
  }

  private async restart(): Promise<void> {
    const { compiles, edge, log } = this.options;
    const description = await compiles.refresh();
    this.restarts++;
    await this.watch(description);
    // The old applications stop first, since the new may need what they hold, such as a database's lock.
    await edge.close();
    await this.recompile();
    this.startedAt = Infinity;
    await edge
      .start(description, { authoring: this.authoring })
      .finally(() => (this.startedAt = performance.now()));
    await this.watch(description);
    log.info('restarted the applications');
  }

  /** A string that changes whenever some page may look different. */
  private stateKey(): string {
    const { compiles, edge } = this.options;
    return JSON.stringify([
      this.restarts,
      this.errorPage,
      edge.running?.serving?.live.id,
      compiles.latest?.diagnostics,
    ]);
  }
}
