import type { ConsoleOptions, Operator } from '@samovar/publishing';
import type { Application, ApplicationRequest } from '@samovar/sdk';
import path from 'node:path';
import { urlOf } from '../addresses';
import type { ApplicationPages } from '../application-pages';
import type { Drafts, Echo, FrameFunctions, Menu } from '../views/frame';
import type { JobView } from '../views/jobs';
import type { Pair } from '../views/lists';
import type { Visit } from '../visit';
import { deskOf } from '../work/desk';

export class Frame implements Application {
  constructor(
    private readonly options: ConsoleOptions,
    private readonly added: ApplicationPages,
  ) {}

  createContext(request: ApplicationRequest): FrameFunctions {
    return new FrameContext(this.options, this.added, request.getAttribute<Visit>('visit')!);
  }
}

class FrameContext implements FrameFunctions {
  constructor(
    private readonly options: ConsoleOptions,
    private readonly added: ApplicationPages,
    private readonly visit: Visit,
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
    return this.visit.operator;
  }

  canPublish(): boolean {
    return this.visit.operator.role === 'publisher';
  }

  getCsrfToken(): string {
    return this.visit.session?.csrfToken ?? '';
  }

  async getAddedMenus(): Promise<Menu[]> {
    return (await this.added.links()).map(({ name, links }) => ({
      title: name,
      links: links.map(({ title, template }) => ({ title, page: template })),
    }));
  }

  getQuery(name: string): string | null {
    return this.visit.query.get(name);
  }

  urlWith(name: string, value: string): string {
    const query = new URLSearchParams(this.visit.query);
    query.delete('job');
    query.delete('part');
    query.set(name, value);
    return urlOf({ path: this.visit.path, query });
  }

  getDrafts(): Drafts {
    return deskOf(this.visit.session);
  }

  getJob(): JobView | undefined {
    return deskOf(this.visit.session).job(this.getQuery('job'));
  }

  getEcho(): Echo {
    const { method, path, query, headers, origin, operator } = this.visit;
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
