import { Builder, type SiteWatcher, type Sources, watchSite } from '@samovar/builder';
import { SerialQueue } from '@samovar/common';
import { type SiteConfig, configWithoutSite, loadSite } from '@samovar/config';
import { type OpenFile, withOpenFiles } from './buffers';
import { Snapshot } from './snapshot';

/** A check waits this long after a keystroke, so that the completion for that keystroke is answered first. */
const CHECK_DELAY_MS = 20;

export interface SiteHost {
  openFiles(): readonly OpenFile[];
  /** Follows every check. `failures` are what kept the configuration, an application or the sources from being read. */
  onChecked(site: Site, failures: readonly unknown[]): void;
}

/**
 * Keeps one site checked while its files change, on the disk and in the editor. While an application or the
 * configuration is broken, templates are checked against the last version that could be read.
 */
export class Site {
  /** Undefined until the site has been read once. */
  latest?: Snapshot;

  private readonly queue = new SerialQueue();
  private readonly edited = new Set<string>();
  private needsLoading = true;
  private needsReading = true;
  private builder?: Builder;
  private saved?: Sources;
  private readonly failures = new Map<'loading' | 'reading' | 'checking', unknown>();
  private watching?: { readonly key: string; readonly watcher: SiteWatcher };
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    readonly root: string,
    private readonly host: SiteHost,
  ) {}

  noteEdit(uri: string): void {
    this.edited.add(uri);
    this.schedule();
  }

  noteChangeOnDisk(): void {
    this.needsReading = true;
    this.schedule();
  }

  /** The site with every change that has been noted. */
  async current(): Promise<Snapshot | undefined> {
    await this.queue.run(() => this.update());
    return this.latest;
  }

  /** As `current`, but it waits for no check if only the template that is being typed in has changed. */
  async around(uri: string): Promise<Snapshot | undefined> {
    const isEnough = this.latest?.nameOf(uri) !== undefined && [...this.edited].every((each) => each === uri);
    return isEnough ? this.latest : this.current();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.queue.idle();
    await this.watching?.watcher.close();
    await this.builder?.close();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.current(), CHECK_DELAY_MS);
  }

  private async update(): Promise<void> {
    if (this.isClosed || !(this.needsLoading || this.needsReading || this.edited.size > 0)) return;
    if (this.needsLoading) await this.attempt('loading', () => this.load());
    if (this.needsReading) await this.attempt('reading', () => this.read());
    await this.attempt('checking', () => this.check());
    if (!this.isClosed) this.host.onChecked(this, [...this.failures.values()]);
  }

  private async attempt(step: 'loading' | 'reading' | 'checking', run: () => Promise<void>): Promise<void> {
    this.failures.delete(step);
    await run().catch((error: unknown) => this.failures.set(step, error));
  }

  private async load(): Promise<void> {
    this.needsLoading = false;
    this.needsReading = true;
    let config = this.builder?.site ?? bareConfig(this.root);
    try {
      config = withoutCodedSources(await loadSite(this.root, { skipsFactories: true, isBuildOnly: true }));
      const builder = await Builder.open(config);
      if (this.latest) builder.adopt(this.latest.checked.templates);
      await this.builder?.close();
      this.builder = builder;
    } finally {
      await this.watch(config, this.builder?.moduleFiles ?? []);
    }
  }

  private async read(): Promise<void> {
    this.needsReading = false;
    this.saved = await this.builder?.readSources();
  }

  private async check(): Promise<void> {
    const { builder, saved } = this;
    this.edited.clear();
    if (!builder || !saved) return;
    const { sources, open } = withOpenFiles(builder.site, saved, this.host.openFiles());
    this.latest = new Snapshot(builder, await builder.check(sources), open);
  }

  private async watch(site: SiteConfig, moduleFiles: readonly string[]): Promise<void> {
    const key = JSON.stringify([site.settings, site.files, moduleFiles]);
    if (key === this.watching?.key) return;
    await this.watching?.watcher.close();
    const reload = (): void => {
      this.needsLoading = true;
      this.schedule();
    };
    const watcher = watchSite({ site, moduleFiles }, (change) =>
      change === 'sources' ? this.noteChangeOnDisk() : reload(),
    );
    this.watching = { key, watcher };
    // Anything may have changed between the loading and the start of the watch.
    void watcher.ready.then(reload);
  }
}

/** What is watched of a site whose configuration cannot be read. */
function bareConfig(root: string): SiteConfig {
  const config = configWithoutSite({});
  return { ...config, root, settings: { ...config.settings, 'template.path': [root] } };
}

/** Opening a folder in an editor must run none of its code, and a coded source is code. */
function withoutCodedSources(config: SiteConfig): SiteConfig {
  const skipped = config.templateSources.map(({ name }) => ({
    message: `the template source ${name} was not run, so its templates are missing`,
    place: config.properties.get(`template.sources.${name}.class`)?.origin,
  }));
  return { ...config, templateSources: [], warnings: [...config.warnings, ...skipped] };
}
