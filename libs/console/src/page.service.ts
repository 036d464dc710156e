import { Inject, Injectable } from '@nestjs/common';
import { ApplicationPages } from './application-pages';
import { auditSubjectOf } from './audit-subject';
import { Authenticator, type Challenge } from './auth/authenticator';
import { sessionStateOf } from './jobs/session-state';
import { type ConsoleOptions, OPTIONS } from './options';
import { Renderer } from './renderer';
import { type Reply, redirect, withHeaders } from './replies';
import type { ConsoleRequest, FormRequest } from './request';
import { pageUrl } from './urls';

/** The built-in pages, each with a template in `site/pages`. TeaServlet's names are kept, for bookmarks. */
const PAGES = new Set([
  ...['dashboard', 'compile', 'cluster', 'releases', 'rollback', 'diff', 'audit'],
  ...['templates', 'viewer', 'janitor', 'functions', 'applications', 'type', 'console'],
  ...['instrumentation', 'template_info', 'timelapse', 'logs'],
  ...['configuration', 'servlet_engine', 'system_information', 'echo_request'],
]);

/** Maps each page about one item to the list that it redirects to when the URL has no `name`. */
const LIST_PAGES = new Map([
  ['viewer', 'templates'],
  ['template_info', 'instrumentation'],
  ['type', 'applications'],
]);

/** Whether the URL names a page that is not built in, and so can only be an application's. */
export function isForApplicationPage({ query }: ConsoleRequest): boolean {
  const page = query.get('page');
  return !!page && !PAGES.has(page);
}

/** Chooses and renders the page that answers a request. */
@Injectable()
export class PageService {
  constructor(
    private readonly renderer: Renderer,
    private readonly applicationPages: ApplicationPages,
    private readonly authenticator: Authenticator,
    @Inject(OPTIONS) private readonly options: ConsoleOptions,
  ) {}

  async show(request: ConsoleRequest): Promise<Reply> {
    const { query, session } = request;
    const page = query.get('page');
    if (!page) return redirect(pageUrl('instrumentation'), 302);
    const list = LIST_PAGES.get(page);
    if (list && !query.get('name')) return redirect(pageUrl(list), 302);

    // A running job gets a page of its own, because the requested page might block until the job ends.
    const job = sessionStateOf(session).job(query.get('job'));
    if (job?.isRunning) return this.renderer.show('progress', request, {});
    return PAGES.has(page) ? this.renderer.show(`pages.${page}`, request) : this.showApplicationPage(request);
  }

  /** Posts a form to an application's page, which must not see the CSRF token, and audits the outcome. */
  async submit(request: FormRequest): Promise<Reply> {
    request.form.delete('_csrf');
    let reply: Reply | undefined;
    try {
      return (reply = await this.showApplicationPage(request, request.form));
    } finally {
      const outcome = reply && reply.status < 400 ? 'done' : 'failed';
      await this.options.services.audit.record({ ...auditSubjectOf(request), outcome });
    }
  }

  async showLogin({ problem, next, retryAfterSeconds }: Challenge): Promise<Reply> {
    const { hasSecrets } = this.authenticator;
    const page = await this.renderer.show('login', null, {
      problem,
      next,
      hasSecrets,
      mode: this.options.mode,
    });
    return retryAfterSeconds === undefined
      ? withHeaders({ ...page, status: 401 }, { 'www-authenticate': 'Bearer realm="Samovar"' })
      : withHeaders({ ...page, status: 429 }, { 'retry-after': String(retryAfterSeconds) });
  }

  async showProblem(request: ConsoleRequest, status: number, message: string): Promise<Reply> {
    return { ...(await this.renderer.show('problem', request, { status, message })), status };
  }

  private async showApplicationPage(request: ConsoleRequest, form?: URLSearchParams): Promise<Reply> {
    const shown = await this.applicationPages.run(request.query.get('page')!, request, form);
    if (!('content' in shown)) return shown;
    const { title, content, status, cookies } = shown;
    const page = await this.renderer.show('application_page', request, { title, content });
    return withHeaders({ ...page, status }, { 'set-cookie': cookies });
  }
}
