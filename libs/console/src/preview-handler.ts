import { SamovarError, messageOf } from '@samovar/common';
import { sendText } from '@samovar/http';
import type { Preview } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { WebConsole } from './web-console';

const PREVIEW = /^\/system\/preview(?:\/|$|(?=\?))/;

/** Serves the candidate release to operators. Its requests go straight to the host, without Nest. */
export class PreviewHandler {
  constructor(
    private readonly webConsole: WebConsole,
    private readonly preview: Preview,
    private readonly log: Log,
  ) {}

  matches({ url }: IncomingMessage): boolean {
    return PREVIEW.test(url!);
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!this.webConsole.authorizePreview(request, response)) return;
    try {
      const release = await this.preview.release();
      request.url = request.url!.replace(PREVIEW, '/');
      response.setHeader('Cache-Control', 'no-store');
      release.handle(request, response);
    } catch (error) {
      if (!(error instanceof SamovarError)) this.log.error('the preview failed', { err: error });
      sendText(response, 503, `No preview: ${messageOf(error)}`);
    }
  }

  /**
   * Whether a previewed page made this request. Such a page links to ordinary paths like `/site.css`, where
   * `serve` has the live release, so the request must be redirected to `/system/preview/site.css`.
   */
  isReferrerOf({ url, headers: { referer, host } }: IncomingMessage): boolean {
    if (!referer?.includes('/system/preview') || !url!.startsWith('/') || !URL.canParse(referer))
      return false;
    const from = new URL(referer);
    return from.host === host && PREVIEW.test(from.pathname);
  }

  redirectInto({ url }: IncomingMessage, response: ServerResponse): void {
    response.setHeader('Location', `/system/preview${url}`);
    sendText(response, 307, 'This is part of a preview.');
  }
}
