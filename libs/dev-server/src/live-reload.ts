import { send } from '@samovar/http';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

const SCRIPT_PATH = '/system/reload.js';
const EVENTS_PATH = '/system/reload';

/** A browser allows six connections to a server, so only a tab that is in view holds one. */
const SCRIPT = `(() => {
  const shown = document.currentScript.dataset.version;
  let events;
  const follow = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource('${EVENTS_PATH}');
    events.onmessage = ({ data }) => data === shown || location.reload();
  };
  document.addEventListener('visibilitychange', follow);
  follow();
})();
`;

/**
 * Reloads browsers when the site changes. Each page carries the version that it shows, and is sent the
 * current version on connecting. So it also notices a change made while it loaded or the server restarted.
 */
export class LiveReload {
  private version = randomUUID();
  private readonly listeners = new Set<ServerResponse>();

  /** The tag that is added to every HTML page. */
  script(nonce?: string): string {
    const allowance = nonce ? ` nonce="${nonce}"` : '';
    return `<script src="${SCRIPT_PATH}" data-version="${this.version}"${allowance} async></script>`;
  }

  /** Answers a request for the script or its events, and gives false for any other. */
  handle({ url }: IncomingMessage, response: ServerResponse): boolean {
    if (url === SCRIPT_PATH) send(response, 200, 'text/javascript', SCRIPT);
    else if (url === EVENTS_PATH) this.listen(response);
    else return false;
    return true;
  }

  announce(): void {
    this.version = randomUUID();
    for (const listener of this.listeners) this.sendVersion(listener);
  }

  close(): void {
    for (const listener of this.listeners) listener.end();
    this.listeners.clear();
  }

  private listen(response: ServerResponse): void {
    response.writeHead(200, {
      'Content-Type': 'text/event-stream',
      'Cache-Control': 'no-store',
      Connection: 'close',
    });
    response.write('retry: 500\n');
    this.listeners.add(response.on('close', () => this.listeners.delete(response)));
    this.sendVersion(response);
  }

  private sendVersion(listener: ServerResponse): void {
    listener.write(`data: ${this.version}\n\n`);
  }
}
