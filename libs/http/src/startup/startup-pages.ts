import { SamovarError, messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { escapeHtml } from '@samovar/runtime';
import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import path from 'node:path';
import { page, send, sendText } from '../responses';
import type { StageStatus, Startup } from './startup';

const RELOAD_SECONDS = 1;

/** Serves the pages and the JSON that report start-up progress. */
export class StartupPages {
  private readonly progressPaths: RegExp;
  private readonly customPage?: Buffer;

  /** @throws SamovarError if `startup.path` or `startup.file` cannot be used */
  constructor(
    private readonly site: SiteConfig,
    private readonly startup: Startup,
  ) {
    const { 'startup.path': pattern, 'startup.file': file } = site.settings;
    this.progressPaths = this.using('startup.path', () => new RegExp(`^(?:${pattern})$`));
    if (file) this.customPage = this.using('startup.file', () => readFileSync(path.join(site.root, file)));
  }

  sendStatus(response: ServerResponse): void {
    const { phase } = this.startup;
    const status = {
      timestamp: Date.now(),
      initialized: phase !== 'starting',
      running: phase === 'running',
      contextPath: this.site.settings['server.contextPath'] ?? '',
      statuses: this.startup.statuses(),
    };
    send(response, 200, 'application/json', JSON.stringify(status));
  }

  showsProgressAt(pathname: string): boolean {
    return this.progressPaths.test(pathname);
  }

  /** Shows an operator how far start-up has got, or why it failed. */
  sendProgress(response: ServerResponse): void {
    const { phase, error } = this.startup;
    if (phase === 'starting') response.setHeader('Refresh', RELOAD_SECONDS);
    const markup =
      phase === 'failed'
        ? page('Samovar could not start', `<p>${escapeHtml(messageOf(error))}</p>`)
        : page('Samovar is starting', `<ol>${this.startup.statuses().map(itemOf).join('')}</ol>`);
    send(response, 200, 'text/html', this.customPage ?? markup);
  }

  /** Tells a visitor that the site is unavailable, without any details. */
  sendUnavailable(response: ServerResponse): void {
    const { settings } = this.site;
    if (this.startup.phase === 'failed')
      return sendText(response, settings['startup.codes.error'], 'The site could not start.');
    response.setHeader('Retry-After', RELOAD_SECONDS);
    sendText(response, settings['startup.codes.initializing'], 'The site is starting.');
  }

  private using<T>(key: string, use: () => T): T {
    try {
      return use();
    } catch (cause) {
      throw new SamovarError(`cannot use ${key}: ${messageOf(cause)}`, {
        place: this.site.properties.get(key)?.origin,
        cause,
      });
    }
  }
}

function itemOf({ text, state, status }: StageStatus): string {
  const counts = status?.count ? ` ${status.index} of ${status.count}` : '';
  const detail = { valid: 'done', waiting: '', active: `${status?.current?.name ?? ''}${counts}` }[state];
  return `<li>${text} <small>${escapeHtml(detail)}</small></li>`;
}
