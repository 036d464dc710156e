import { bundleOf } from '@samovar/compile-service';
import type { Settings } from '@samovar/config';
import { readReleaseFile } from '@samovar/embed';
import { carriedSite } from '@samovar/host';
import type { Startup } from '@samovar/http';
import type { CompileService, HistoryService, PublishService } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { LocalEdge } from './local-edge';
import { Recompiler } from './recompiler';
import { SitePages } from './site-pages';
import { WatchMode } from './watch-mode';

interface Options {
  readonly settings: Settings;
  readonly log: Log;
  readonly startup: Startup;
  readonly edge: LocalEdge;
  readonly compiles: CompileService;
  readonly publisher: PublishService;
  readonly history: HistoryService;
}

/** What `serve` adds to staging's services: it starts the local edge, serves the site, and watches its files. */
export class DevServer {
  private readonly recompiler: Recompiler;
  private readonly watchMode?: WatchMode;
  private readonly pages: SitePages;

  constructor(private readonly options: Options) {
    const { settings, log, edge, compiles, publisher, history } = options;
    const recompiler = (this.recompiler = new Recompiler(compiles, publisher, log));
    if (settings['serve.watch']) this.watchMode = new WatchMode({ compiles, recompiler, edge, log });
    this.pages = new SitePages({ settings, compiles, history, recompiler, edge, watchMode: this.watchMode });
  }

  /** Starts the applications while the templates compile, and then makes the first release live. */
  async start(): Promise<void> {
    const { settings, startup, edge, compiles } = this.options;
    const file = settings['serve.release'];
    const built = file ? await readReleaseFile(file, settings['cluster.publicKeys']) : undefined;
    const description = await compiles.describe();
    await this.watchMode?.watch(description);
    const code = built?.manifest.applications
      ? await carriedSite(built, description.site, description.builtins)
      : description;
    const starting = edge.start(code, {
      authoring: this.watchMode?.authoring,
      onProgress: (step) => startup.reach(step.stage, step),
    });
    const first = built
      ? bundleOf(built, new Map())
      : this.recompiler.compile({ kind: 'all' }, startup.onCompiling);
    const [bundle] = await Promise.all([first, starting.then(() => startup.reach('templates'))]);
    await this.recompiler.activate(bundle, 'first release');
    this.watchMode?.begin();
  }

  handleSite(request: IncomingMessage, response: ServerResponse): void {
    this.pages.handle(request, response);
  }

  /** Answers live reload's paths under `/system/`, and returns false for any other. */
  handleSystem(request: IncomingMessage, response: ServerResponse): boolean {
    return this.watchMode?.reload.handle(request, response) ?? false;
  }

  async close(): Promise<void> {
    await this.watchMode?.close();
  }
}
