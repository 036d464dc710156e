import type { Operator } from '@samovar/publishing';
import type { Application, ApplicationRequest } from '@samovar/sdk';
import path from 'node:path';
import { urlOf } from '../urls';
import type { ApplicationPages } from '../application-pages';
import type { ConsoleOptions } from '../options';
import type { Drafts, Echo, LayoutFunctions, Menu } from '../views/layout';
import type { JobView } from '../views/jobs';
import type { Pair } from '../views/lists';
import type { ConsoleRequest } from '../request';
import { sessionStateOf } from '../jobs/session-state';

export class Layout implements Application {
  constructor(
    private readonly options: ConsoleOptions,
    private readonly applicationPages: ApplicationPages,
  ) {}

  createContext(request: ApplicationRequest): LayoutFunctions {
    return new LayoutContext(
      this.options,
      this.applicationPages,
      request.getAttribute<ConsoleRequest>('request')!,
    );
  }
}

class LayoutContext implements LayoutFunctions {
  constructor(
    private readonly options: ConsoleOptions,
    private readonly applicationPages: ApplicationPages,
    private readonly request: ConsoleRequest,
  ) {}

  getSiteName(): string {
    return path.basename(this.options.site.root);
  }

  getMode(): string {
    return this.options.mode;
  }

  getPreviewUrl(): string {
    return `/system/preview${this.options.site.settings['server.contextPath'] ?? ''}/`;
  }

  getOperator(): Operator {
    return this.request.operator;
  }

  canPublish(): boolean {
    return this.request.operator.role === 'publisher';
  }

  getCsrfToken(): string {
    return this.request.session?.csrfToken ?? '';
  }

  async getApplicationMenus(): Promise<Menu[]> {
    return (await this.applicationPages.links()).map(({ name, links }) => ({
      title: name,
      links: links.map(({ title, template }) => ({ title, page: template })),
    }));
  }

  getQuery(name: string): string | null {
    return this.request.query.get(name);
  }

  urlWith(name: string, value: string): string {
    const query = new URLSearchParams(this.request.query);
    query.delete('job');
    query.delete('part');
    query.set(name, value);
    return urlOf({ path: this.request.path, query });
  }

  getDrafts(): Drafts {
    return sessionStateOf(this.request.session);
  }

  getJob(): JobView | undefined {
    return sessionStateOf(this.request.session).job(this.getQuery('job'));
  }

  getEcho(): Echo {
    const { method, path, query, headers, origin, operator } = this.request;
    const { cookie, authorization, ...others } = headers;
    const pairsOf = (entries: Iterable<readonly [string, unknown]>): Pair[] =>
      [...entries].map(([name, value]) => ({ name, value: String(value) }));
    const cookies = cookie?.split(';').map((pair) => pair.trim().split(/=(.*)/)) ?? [];
    return {
      properties: pairsOf(
        Object.entries({ method, path, ...origin, operator: operator.name, role: operator.role }),
      ),
      parameters: pairsOf(query),
      headers: pairsOf(Object.entries({ ...others, ...(authorization && { authorization: '********' }) })),
      cookies: pairsOf(cookies.map(([name = '', value = '']) => [name, value])),
    };
  }
}
