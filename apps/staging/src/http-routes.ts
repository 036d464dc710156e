import type { SiteConfig } from '@samovar/config';
import type { PreviewHandler, WebConsole } from '@samovar/console';
import { type Startup, StartupPages, sendText } from '@samovar/http';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';

const SYSTEM = /^\/system(?:$|[/?])/;
const STATUS_PATH = '/system/status.json';

/** The request handlers that only `serve` has. */
export interface ServeHandlers {
  /** Answers the paths outside `/system/`. If it is unset, the preview answers them. */
  readonly handleSite?: RequestListener;
  /** Sees the paths under `/system/` first, and returns false for those that it does not answer. */
  readonly handleSystem?: (request: IncomingMessage, response: ServerResponse) => boolean;
}

interface Options {
  readonly site: SiteConfig;
  readonly startup: Startup;
  readonly webConsole: WebConsole;
  readonly preview: PreviewHandler;
  readonly serve: ServeHandlers;
}

/** Divides the HTTP port among the site, the preview, the console and the start-up pages. */
export class HttpRoutes {
  private readonly startupPages: StartupPages;
  private readonly contextPath: string;

  constructor(private readonly options: Options) {
    this.startupPages = new StartupPages(options.site, options.startup);
    this.contextPath = options.site.settings['server.contextPath'] ?? '';
  }

  handle(request: IncomingMessage, response: ServerResponse): void {
    const { startup, preview, serve } = this.options;
    if (startup.phase !== 'running') this.handleDuringStartup(request, response);
    else if (SYSTEM.test(request.url!)) this.handleSystem(request, response);
    else if (this.isSystemInContext(request)) this.redirectOutOfContext(request, response);
    else if (!serve.handleSite) void preview.handle(request, response);
    else if (preview.isReferrerOf(request)) preview.redirectInto(request, response);
    else serve.handleSite(request, response);
  }

  /** TeaServlet had its console under the context path, as in `/shop/system/console`. */
  private isSystemInContext({ url }: IncomingMessage): boolean {
    const { contextPath } = this;
    return contextPath !== '' && url!.startsWith(contextPath) && SYSTEM.test(url!.slice(contextPath.length));
  }

  private redirectOutOfContext({ url }: IncomingMessage, response: ServerResponse): void {
    response.setHeader('Location', url!.slice(this.contextPath.length));
    sendText(response, 307, 'The console is at /system/console.');
  }

  private handleDuringStartup(request: IncomingMessage, response: ServerResponse): void {
    const { site, startup, webConsole } = this.options;
    if (!startup.isSettled && !site.settings['startup.background']) {
      return void startup.settled.then(() => this.handle(request, response));
    }
    const path = pathOf(request);
    const isForOperators = path === STATUS_PATH || this.startupPages.showsProgressAt(path);
    if (!isForOperators || !webConsole.operatorOf(request)) this.startupPages.sendUnavailable(response);
    else if (path === STATUS_PATH) this.startupPages.sendStatus(response);
    else this.startupPages.sendProgress(response);
  }

  private handleSystem(request: IncomingMessage, response: ServerResponse): void {
    const { serve, preview, webConsole } = this.options;
    if (serve.handleSystem?.(request, response)) return;
    if (preview.matches(request)) void preview.handle(request, response);
    else if (pathOf(request) === STATUS_PATH && webConsole.operatorOf(request))
      this.startupPages.sendStatus(response);
    else webConsole.handle(request, response);
  }
}

function pathOf({ url = '' }: IncomingMessage): string {
  return url.split('?', 1)[0]!;
}
