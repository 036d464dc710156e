import { SamovarError, messageOf } from '@samovar/common';
import { type ConsoleOptions, OperationError, type OperatorSession, type Reason } from '@samovar/publishing';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { CONSOLE_PATH, LOGIN_PATH, SYSTEM_PATH, pageUrl, urlOf } from './addresses';
import { ApplicationPages } from './application-pages';
import type { Challenge, Gate } from './gate/gate';
import { createApplications } from './pages';
import { Renderer } from './renderer';
import { Refusal, type Reply, redirect, withHeaders } from './replies';
import type { TrafficHistory } from './traffic/history';
import type { Visit } from './visit';
import { Actions } from './work/actions';
import { deskOf } from './work/desk';

const LOGOUT_PATH = `${CONSOLE_PATH}/logout`;
/** Each leads to the console. */
const ALIASES = new Set([
  SYSTEM_PATH,
  `${SYSTEM_PATH}/`,
  `${CONSOLE_PATH}/`,
  LOGIN_PATH,
  '/system/teaservlet/Admin',
]);

/** Each has a template in `pages/`. TeaServlet's names are kept, for bookmarks. */
const PAGES = new Set([
  ...['dashboard', 'compile', 'cluster', 'releases', 'diff', 'audit'],
  ...['templates', 'viewer', 'janitor', 'functions', 'applications', 'type', 'console'],
  ...['instrumentation', 'template_info', 'timelapse', 'logs'],
  ...['configuration', 'servlet_engine', 'system_information', 'echo_request'],
]);

/** The pages about one thing, and where to choose it if the URL has no `name`. */
const CHOOSERS = new Map([
  ['viewer', 'templates'],
  ['template_info', 'instrumentation'],
  ['type', 'applications'],
]);

const STATUSES: Readonly<Record<Reason, number>> = {
  invalid: 400,
  unknown: 404,
  conflict: 409,
  unavailable: 503,
};

/** Decides what an operator's request under `/system/` means. */
export class Router {
  private readonly actions: Actions;

  static async open(options: ConsoleOptions, gate: Gate, traffic: TrafficHistory): Promise<Router> {
    const added = new ApplicationPages(options.services, options.log);
    const renderer = await Renderer.open(createApplications(options, traffic, added));
    return new Router(options, gate, renderer, added);
  }

  private constructor(
    private readonly options: ConsoleOptions,
    private readonly gate: Gate,
    private readonly renderer: Renderer,
    private readonly added: ApplicationPages,
  ) {
    this.actions = new Actions(options.services, options.log);
  }

  serveAsset(request: IncomingMessage, response: ServerResponse): void {
    this.renderer.serveAsset(request, response);
  }

  async challenge({ problem, next, retryAfterSeconds }: Challenge, hasSecrets: boolean): Promise<Reply> {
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

  async route(visit: Visit, readForm: () => Promise<URLSearchParams>): Promise<Reply> {
    try {
      if (visit.method === 'GET' || visit.method === 'HEAD') return await this.read(visit);
      if (visit.method === 'POST') return await this.change(visit, await readForm());
      throw new Refusal(405, 'The console takes only GET and POST.');
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof SamovarError)) throw error;
      const status = statusOf(error);
      const page = await this.renderer.show('problem', visit, { status, message: messageOf(error) });
      const allow = visit.path === CONSOLE_PATH ? 'GET, HEAD, POST' : 'POST';
      return withHeaders({ ...page, status }, status === 405 ? { allow } : {});
    }
  }

  private async read(visit: Visit): Promise<Reply> {
    const { path, query, session } = visit;
    if (ALIASES.has(path)) return redirect(urlOf({ path: CONSOLE_PATH, query }), 302);
    if (path === LOGOUT_PATH || this.actions.at(path)) throw new Refusal(405, 'A change needs a POST.');
    if (path !== CONSOLE_PATH) throw new Refusal(404, 'There is no such page.');
    const page = query.get('page');
    if (!page) return redirect(pageUrl('instrumentation'), 302);
    const chooser = CHOOSERS.get(page);
    if (chooser && !query.get('name')) return redirect(pageUrl(chooser), 302);

    // The page itself might have to wait for the very work whose progress is wanted.
    if (deskOf(session).job(query.get('job'))?.isRunning) return this.renderer.show('progress', visit, {});
    return PAGES.has(page) ? this.renderer.show(`pages.${page}`, visit) : this.showAdded(page, visit);
  }

  private async change(visit: Visit, form: URLSearchParams): Promise<Reply> {
    const { path, query, operator, origin } = visit;
    const page = path === CONSOLE_PATH ? query.get('page') : null;
    const name = page ?? path.slice(path.lastIndexOf('/') + 1);
    const session = this.requireCsrfToken(visit, form);
    if (path === LOGOUT_PATH) return this.gate.logOut(session, origin);

    const action = this.actions.at(path);
    if (!action && (!page || PAGES.has(page))) throw new Refusal(404, 'There is no such action.');
    const { audit } = this.options.services;
    const entry = {
      operator: operator.name,
      action: action ? name : 'application-page',
      detail: action ? '' : name,
    };
    if (operator.role !== 'publisher') {
      await audit.record({ ...entry, outcome: 'denied' });
      throw new Refusal(403, `${operator.name} is a viewer, and only a publisher may do this.`);
    }
    if (action) return redirect(await action(form, session));

    form.delete('_csrf');
    let reply: Reply | undefined;
    try {
      return (reply = await this.showAdded(name, visit, form));
    } finally {
      await audit.record({ ...entry, outcome: reply && reply.status < 400 ? 'done' : 'failed' });
    }
  }

  private requireCsrfToken({ session }: Visit, form: URLSearchParams): OperatorSession {
    if (session?.acceptsCsrfToken(form.get('_csrf'))) return session;
    throw new Refusal(403, "The form lacks this session's CSRF token. Reload its page and try again.");
  }

  private async showAdded(template: string, visit: Visit, form?: URLSearchParams): Promise<Reply> {
    const shown = await this.added.run(template, visit, form);
    if (!('content' in shown)) return shown;
    const { title, content, status, cookies } = shown;
    const page = await this.renderer.show('added', visit, { title, content });
    return withHeaders({ ...page, status }, { 'set-cookie': cookies });
  }
}

function statusOf(error: Refusal | SamovarError): number {
  if (error instanceof Refusal) return error.status;
  return STATUSES[error instanceof OperationError ? error.reason : 'conflict'];
}
