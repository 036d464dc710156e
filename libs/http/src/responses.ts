import { escapeHtml } from '@samovar/runtime';
import type { ServerResponse } from 'node:http';

const STYLE = `
  body { font: 1rem/1.5 system-ui, sans-serif; max-width: 60rem; margin: 8vh auto; padding: 0 1.25rem }
  h1 { font-size: 1.5rem } h2 { font: 600 0.95rem ui-monospace, monospace; margin: 2rem 0 0 }
  p { margin: 0.4rem 0; white-space: pre-wrap } small { opacity: 0.7 }
  pre { background: #8881; border-radius: 6px; padding: 0.75rem 1rem; overflow-x: auto; tab-size: 4 }
  mark { background: #e5484d33; color: inherit }`;

export function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Length': Buffer.byteLength(body),
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  });
  response.end(body);
}

export function sendText(response: ServerResponse, status: number, text: string): void {
  send(response, status, 'text/plain', `${text}\n`);
}

/** Lays out one of Samovar's own pages, such as a start-up or error page. `markup` is not escaped. */
export function page(title: string, markup: string): string {
  return `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
<body>
<h1>${escapeHtml(title)}</h1>
${markup}
</body>
</html>
`;
}
