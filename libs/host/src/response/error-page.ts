import { STATUS_CODES } from 'node:http';
import { escapeHtml } from '@samovar/runtime';

export function reasonOf(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}

/** The page for an error that the site has no template for. */
export function errorPage(status: number, message: string | null, requestId: string | null): string {
  const title = `${status} ${reasonOf(status)}`;
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<meta name="color-scheme" content="light dark">',
    `<title>${title}</title>`,
    '<body style="font: 1rem/1.5 system-ui, sans-serif; max-width: 36rem; margin: 15vh auto; padding: 0 1rem">',
    `<h1>${title}</h1>`,
    ...(message === null ? [] : [`<p>${escapeHtml(message)}</p>`]),
    ...(requestId === null ? [] : [`<p><small>Request ${escapeHtml(requestId)}</small></p>`]),
    '</body>',
    '</html>\n',
  ].join('\n');
}
