import { SamovarError, messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { sendText } from '@samovar/http';
import type { ConsoleDoor, Preview } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Startup } from './startup';
import { StartupPages } from './startup-pages';

const SYSTEM = /^\/system(?:$|[/?])/;
const PREVIEW = /^\/system\/preview(?:\/|$|(?=\?))/;
const STATUS_PATH = '/system/status.json';

/** The pages that only `serve` has. */
export interface OwnPages {
  /** Answers the paths outside `/system/`. If unset, they are the preview. */
  readonly site?: RequestListener;
  /** Is offered the paths under `/system/` first, and gives false for those that are not its own. */
  readonly system?: (request: IncomingMessage, response: ServerResponse) => boolean;
}

interface Parts {
  readonly site: SiteConfig;
  readonly log: Log;
  readonly startup: Startup;
  readonly door: ConsoleDoor;
  readonly preview: Preview;
  readonly pages: OwnPages;
}

/** Divides the HTTP port among the site, the preview, the console and the start-up pages. */
export class Routes {
  private readonly startupPages: StartupPages;
  private readonly contextPath: string;

  constructor(private readonly parts: Parts) {
    this.startupPages = new StartupPages(parts.site, parts.startup);
    this.contextPath = parts.site.settings['server.contextPath'] ?? '';
  }

  handle(request: IncomingMessage, response: ServerResponse): void {
    const { startup, pages } = this.parts;
    if (startup.phase !== 'running') this.handleEarly(request, response);
    else if (SYSTEM.test(request.url!)) this.handleSystem(request, response);
    else if (this.isSystemInContext(request)) this.leaveContext(request, response);
    else if (!pages.site) void this.showPreview(request, response);
    else if (comesFromPreview(request)) keepInPreview(request, response);
    else pages.site(request, response);
  }

  /** Where TeaServlet had its console. */
  private isSystemInContext({ url }: IncomingMessage): boolean {
    const { contextPath } = this;
    return contextPath !== '' && url!.startsWith(contextPath) && SYSTEM.test(url!.slice(contextPath.length));
  }

  private leaveContext({ url }: IncomingMessage, response: ServerResponse): void {
    response.setHeader('Location', url!.slice(this.contextPath.length));
    sendText(response, 307, 'The console is at /system/console.');
  }

  private handleEarly(request: IncomingMessage, response: ServerResponse): void {
    const { site, startup, door } = this.parts;
    if (!startup.isSettled && !site.settings['startup.background']) {
      return void startup.settled.then(() => this.handle(request, response));
    }
    const path = pathOf(request);
    const isForOperators = path === STATUS_PATH || this.startupPages.showsProgressAt(path);
    if (!isForOperators || !door.operatorOf(request)) this.startupPages.sendRefusal(response);
    else if (path === STATUS_PATH) this.startupPages.sendStatus(response);
    else this.startupPages.sendProgress(response);
  }

  private handleSystem(request: IncomingMessage, response: ServerResponse): void {
    const { pages, door } = this.parts;
    if (pages.system?.(request, response)) return;
    if (PREVIEW.test(request.url!)) void this.showPreview(request, response);
    else if (pathOf(request) === STATUS_PATH && door.operatorOf(request))
      this.startupPages.sendStatus(response);
    else door.handle(request, response);
  }

  private async showPreview(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { door, preview, log } = this.parts;
    if (!door.admit(request, response)) return;
    try {
      const release = await preview.release();
      request.url = request.url!.replace(PREVIEW, '/');
      response.setHeader('Cache-Control', 'no-store');
      release.handle(request, response);
    } catch (error) {
      if (!(error instanceof SamovarError)) log.error('the preview failed', { err: error });
      sendText(response, 503, `No preview: ${messageOf(error)}`);
    }
  }
}

function pathOf({ url = '' }: IncomingMessage): string {
  return url.split('?', 1)[0]!;
}

/** A previewed page names its links and stylesheets by their ordinary paths, where the live release is. */
function comesFromPreview({ url, headers: { referer, host } }: IncomingMessage): boolean {
  if (!referer?.includes('/system/preview') || !url!.startsWith('/') || !URL.canParse(referer)) return false;
  const from = new URL(referer);
  return from.host === host && PREVIEW.test(from.pathname);
}

function keepInPreview({ url }: IncomingMessage, response: ServerResponse): void {
  response.setHeader('Location', `/system/preview${url}`);
  sendText(response, 307, 'This is part of a preview.');
}
