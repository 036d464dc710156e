import { messageOf } from '@samovar/common';
import type { ApplicationLinks, Page } from '@samovar/host';
import type { Services } from '@samovar/publishing';
import { Html, type Log } from '@samovar/sdk';
import { setTimeout as sleep } from 'node:timers/promises';
import { urlOf } from './addresses';
import { Refusal, type Reply, withHeaders } from './replies';
import type { Visit } from './visit';

/** How long a page of the console waits for the site's applications to start, before it does without their links. */
const PATIENCE_MILLIS = 1500;

/** A site's page, to be shown in the console's frame. */
export interface Framed {
  readonly title: string;
  readonly content: Html;
  readonly status: number;
  readonly cookies: string[];
}

/** The pages that the site's applications add to the console. They run where the preview does. */
export class ApplicationPages {
  private known: readonly ApplicationLinks[] = [];
  private asked?: { readonly declarations: object; readonly answered: Promise<unknown> };

  constructor(
    private readonly services: Services,
    private readonly log: Log,
  ) {}

  /** Never fails: a site that is broken is when the console is needed most. */
  async links(): Promise<readonly ApplicationLinks[]> {
    const description = await this.services.compiles.describe().catch(() => null);
    if (!description) return this.known;
    const { declarations, site } = description;
    if (site.applications.length === 0) return [];
    if (this.asked?.declarations !== declarations) {
      const asking = this.ask().catch((error: unknown) =>
        this.log.warn(`the console cannot list the applications' pages: ${messageOf(error)}`),
      );
      this.asked = {
        declarations,
        answered: Promise.race([asking, sleep(PATIENCE_MILLIS, null, { ref: false })]),
      };
    }
    await this.asked.answered;
    return this.known;
  }

  /** A redirect or a download is passed on as it is. */
  async run(template: string, visit: Visit, form?: URLSearchParams): Promise<Framed | Reply> {
    const title = titleOf(template, await this.ask());
    if (title === undefined) throw new Refusal(404, 'There is no such page.');
    const release = await this.services.preview.release();
    if (!release.hasTemplate(template))
      throw new Refusal(404, `Release ${release.id} has no template "${template}".`);
    const page = await release.render(template, undefined, {
      url: urlOf(visit),
      method: form ? 'POST' : 'GET',
      headers: { ...visit.headers, 'accept-encoding': undefined, 'transfer-encoding': undefined },
      body: form?.toString(),
      attributes: { operator: visit.operator.name, role: visit.operator.role },
      bindParameters: true,
    });
    if (page.fault) throw new Refusal(500, page.fault.stack ?? page.fault.message);
    if (!isDocument(page)) return withHeaders(page, { 'content-security-policy': 'sandbox allow-downloads' });
    const cookies = [page.headers['set-cookie'] ?? []].flat();
    return { title, content: new Html(page.body.toString()), status: page.status, cookies };
  }

  private async ask(): Promise<readonly ApplicationLinks[]> {
    return (this.known = (await this.services.preview.host()).adminLinks());
  }
}

/** A listed template has its own title. Those in the same folder, which it may link to, have the menu's. */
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
