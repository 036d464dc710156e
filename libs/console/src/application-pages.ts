import { messageOf } from '@samovar/common';
import type { ApplicationLinks, Page } from '@samovar/host';
import type { Services } from '@samovar/publishing';
import { Html, type Log } from '@samovar/sdk';
import { setTimeout as sleep } from 'node:timers/promises';
import { urlOf } from './urls';
import { HttpError, type Reply, withHeaders } from './replies';
import type { ConsoleRequest } from './request';

/** How long a page of the console waits for the site's applications to start, before it does without their links. */
const TIMEOUT_MILLIS = 1500;

/** A page of the site, to be shown inside the console's layout. */
export interface EmbeddedPage {
  readonly title: string;
  readonly content: Html;
  readonly status: number;
  readonly cookies: string[];
}

/** Runs the pages that the site's applications add to the console, on the preview's host. */
export class ApplicationPages {
  private lastLinks: readonly ApplicationLinks[] = [];
  private loading?: { readonly declarations: object; readonly done: Promise<unknown> };

  constructor(
    private readonly services: Services,
    private readonly log: Log,
  ) {}

  /**
   * Lists the applications' links. It never rejects, because the console must work while the site is broken.
   */
  async links(): Promise<readonly ApplicationLinks[]> {
    const description = await this.services.compiles.describe().catch(() => null);
    if (!description) return this.lastLinks;
    const { declarations, site } = description;
    if (site.applications.length === 0) return [];
    if (this.loading?.declarations !== declarations) {
      const load = this.loadLinks().catch((error: unknown) =>
        this.log.warn(`the console cannot list the applications' pages: ${messageOf(error)}`),
      );
      this.loading = {
        declarations,
        done: Promise.race([load, sleep(TIMEOUT_MILLIS, null, { ref: false })]),
      };
    }
    await this.loading.done;
    return this.lastLinks;
  }

  /** Renders an application's page. A redirect or a download is returned unchanged, without the layout. */
  async run(
    template: string,
    request: ConsoleRequest,
    form?: URLSearchParams,
  ): Promise<EmbeddedPage | Reply> {
    const title = titleOf(template, await this.loadLinks());
    if (title === undefined) throw new HttpError(404, 'There is no such page.');
    const release = await this.services.preview.release();
    if (!release.hasTemplate(template))
      throw new HttpError(404, `Release ${release.id} has no template "${template}".`);
    const page = await release.render(template, undefined, {
      url: urlOf(request),
      method: form ? 'POST' : 'GET',
      headers: { ...request.headers, 'accept-encoding': undefined, 'transfer-encoding': undefined },
      body: form?.toString(),
      attributes: { operator: request.operator.name, role: request.operator.role },
      bindParameters: true,
    });
    if (page.fault) throw new HttpError(500, page.fault.stack ?? page.fault.message);
    if (!isDocument(page)) return withHeaders(page, { 'content-security-policy': 'sandbox allow-downloads' });
    const cookies = [page.headers['set-cookie'] ?? []].flat();
    return { title, content: new Html(page.body.toString()), status: page.status, cookies };
  }

  private async loadLinks(): Promise<readonly ApplicationLinks[]> {
    return (this.lastLinks = (await this.services.preview.host()).adminLinks());
  }
}

/**
 * A listed template has its own title. Unlisted ones in its folder, which it may link to, take the menu's.
 */
function titleOf(template: string, menus: readonly ApplicationLinks[]): string | undefined {
  const folderOf = (name: string): string => name.slice(0, name.lastIndexOf('.') + 1);
  const folder = folderOf(template);
  const listed = menus.flatMap(({ links }) => links).find((link) => link.template === template);
  if (listed || folder === '') return listed?.title;
  return menus.find(({ links }) => links.some((link) => folderOf(link.template) === folder))?.name;
}

function isDocument({ headers }: Page): boolean {
  return headers.location === undefined && String(headers['content-type']).startsWith('text/html');
}
