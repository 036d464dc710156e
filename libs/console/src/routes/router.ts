import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService, ExternalContextCreator, MetadataScanner, Reflector } from '@nestjs/core';
import { SamovarError, messageOf } from '@samovar/common';
import { OperationError, type Reason } from '@samovar/publishing';
import { PageService } from '../page.service';
import { HttpError, type Reply, withHeaders } from '../replies';
import type { ConsoleRequest, FormRequest } from '../request';
import { CONSOLE_PATH } from '../urls';
import { Route, type RouteOptions } from './route';

const STATUSES: Readonly<Record<Reason, number>> = {
  invalid: 400,
  unknown: 404,
  conflict: 409,
  unavailable: 503,
  pending: 504,
};

/** Nest runs only the guards. `Router.route` turns errors into pages itself. */
const GUARDS_ONLY = { guards: true, interceptors: false, filters: false };

interface BoundRoute extends RouteOptions {
  /** Runs the module's global guards, and then the controller's method. */
  readonly call: (request: ConsoleRequest) => Promise<Reply>;
}

/**
 * Dispatches an operator's request to the controllers. It stands in for a Nest HTTP platform, because the
 * console shares the site's server, and its paths are all exact.
 */
@Injectable()
export class Router implements OnModuleInit {
  private readonly routes: BoundRoute[] = [];

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
    private readonly reflector: Reflector,
    private readonly contexts: ExternalContextCreator,
    private readonly pages: PageService,
  ) {}

  onModuleInit(): void {
    for (const { instance } of this.discovery.getControllers()) {
      for (const name of this.scanner.getAllMethodNames(Object.getPrototypeOf(instance))) {
        const route = this.reflector.get(Route, instance[name]);
        if (!route) continue;
        const unset = [undefined, undefined, undefined, undefined] as const;
        const call = this.contexts.create(instance, instance[name], name, ...unset, GUARDS_ONLY);
        this.routes.push({ ...route, call });
      }
    }
  }

  async route(request: ConsoleRequest, readForm: () => Promise<URLSearchParams>): Promise<Reply> {
    try {
      if (request.method === 'GET' || request.method === 'HEAD') return await this.get(request);
      if (request.method === 'POST') return await this.post(checkCsrfToken(request, await readForm()));
      throw new HttpError(405, 'The console takes only GET and POST.');
    } catch (error) {
      if (!(error instanceof HttpError || error instanceof SamovarError)) throw error;
      const status = statusOf(error);
      const page = await this.pages.showProblem(request, status, messageOf(error));
      const allow = request.path === CONSOLE_PATH ? 'GET, HEAD, POST' : 'POST';
      return withHeaders(page, status === 405 ? { allow } : {});
    }
  }

  private get(request: ConsoleRequest): Promise<Reply> {
    const route = this.find('GET', request);
    if (route) return route.call(request);
    if (this.find('POST', request)) throw new HttpError(405, 'A change needs a POST.');
    throw new HttpError(404, 'There is no such page.');
  }

  private post(request: FormRequest): Promise<Reply> {
    const route = this.find('POST', request);
    if (route) return route.call(request);
    throw new HttpError(404, 'There is no such action.');
  }

  private find(wanted: RouteOptions['method'], request: ConsoleRequest): BoundRoute | undefined {
    return this.routes.find(
      ({ method, paths, when }) =>
        method === wanted && paths.includes(request.path) && (when?.(request) ?? true),
    );
  }
}

/** Every POST is checked before it is routed, so that no route can omit the check. */
function checkCsrfToken(request: ConsoleRequest, form: URLSearchParams): FormRequest {
  const { session } = request;
  if (session?.acceptsCsrfToken(form.get('_csrf'))) return { ...request, session, form };
  throw new HttpError(403, "The form lacks this session's CSRF token. Reload its page and try again.");
}

function statusOf(error: HttpError | SamovarError): number {
  if (error instanceof HttpError) return error.status;
  return STATUSES[error instanceof OperationError ? error.reason : 'conflict'];
}
