import { errorsBehind } from '@samovar/builder/errors-behind';
import type { Selection } from '@samovar/compile-service';
import type { Settings } from '@samovar/config';
import { page, send, sendText } from '@samovar/http';
import type { Compiles, Finding, History } from '@samovar/publishing';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { LocalEdge } from './local-edge';
import type { Recompiler } from './recompiler';
import { compileErrorPage } from './error-pages';
import type { WatchMode } from './watch-mode';

/** The error page without `--watch`. It has no details, because visitors must not see sources. */
const BROKEN_PAGE = page('500 Internal Server Error', '<p>This page does not compile. The log says why.</p>');

interface SitePagesOptions {
  readonly settings: Settings;
  readonly compiles: Compiles;
  readonly history: History;
  readonly recompiler: Recompiler;
  readonly edge: LocalEdge;
  readonly watchMode?: WatchMode;
}

/** Passes requests to `serve`'s edge once the site is up to date, and answers for pages that do not compile. */
export class SitePages {
  private readonly compilesOnRequest: boolean;

  constructor(private readonly options: SitePagesOptions) {
    const { settings } = options;
    this.compilesOnRequest = settings.autocompile && !settings['serve.release'];
  }

  handle(request: IncomingMessage, response: ServerResponse): void {
    const { edge, watchMode, compiles } = this.options;
    const hasErrors = compiles.latest?.release === null;
    if (edge.running && !watchMode && !this.compilesOnRequest && !hasErrors)
      edge.running.handle(request, response);
    else void this.updateAndHandle(request, response);
  }

  private async updateAndHandle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { edge, watchMode, recompiler } = this.options;
    const url = request.url!;
    await watchMode?.settled();
    if (this.compilesOnRequest) await recompiler.update(this.selectionFor(url));
    const errors = await this.errorsAt(url);

    if (watchMode?.errorPage) this.sendErrorPage(response, watchMode.errorPage);
    else if (errors.length > 0)
      this.sendErrorPage(response, watchMode ? compileErrorPage(errors) : BROKEN_PAGE);
    else if (edge.running) edge.running.handle(request, response);
    else sendText(response, 503, 'The site is restarting.');
  }

  private selectionFor(url: string): Selection {
    const isWhole = this.options.settings['autocompile.recurse'];
    return isWhole ? { kind: 'all' } : { kind: 'names', names: this.templatesAt(url) };
  }

  /** Gives the errors, if any, that keep the template at a URL out of the live release. */
  private async errorsAt(url: string): Promise<Finding[]> {
    const { compiles, history } = this.options;
    const { latest } = compiles;
    if (latest?.release !== null) return [];
    const wanted = this.templatesAt(url).find((name) => latest.after.templates.has(name));
    if (wanted === undefined || (await history.snapshot()).templates.has(wanted)) return [];
    const { after: sources, diagnostics } = latest;
    return errorsBehind(wanted, { sources, templates: sources.templates, diagnostics });
  }

  private templatesAt(url: string): string[] {
    return this.options.edge.running?.host.templatesAt(url) ?? [];
  }

  private sendErrorPage(response: ServerResponse, markup: string): void {
    send(response, 500, 'text/html', markup + (this.options.watchMode?.reload.script() ?? ''));
  }
}
