import { messageOf } from '@samovar/common';
import { sendText } from '@samovar/http';
import type { AccessControl, Operator } from '@samovar/publishing';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Authenticator, type Challenge, type LoggedIn } from './auth/authenticator';
import { removeCredentials } from './auth/credentials';
import { isForServiceWorker, isForSiteScript } from './auth/site-scripts';
import type { ConsoleApplication } from './console.module';
import { readForm } from './form';
import type { ConsoleOptions } from './options';
import { HttpError, type Reply, sendReply } from './replies';
import { TrafficHistory } from './traffic/history';
import { ASSETS_PATH, LOGIN_PATH, targetOf } from './urls';

const LOGIN_FORM_BYTES = 16 * 1024;
const FORM_BYTES = 1024 * 1024;

/**
 * The console's entry point. It authenticates each request, passes an operator's to the routes, and shows
 * everyone else the log-in form. The routes and pages load on first use, so they do not slow start-up.
 */
export class WebConsole {
  private readonly authenticator: Authenticator;
  private readonly traffic: TrafficHistory;
  private loading?: Promise<ConsoleApplication>;

  constructor(
    private readonly options: ConsoleOptions,
    access: AccessControl,
  ) {
    this.authenticator = new Authenticator(options, access);
    this.traffic = new TrafficHistory(options.services.fleet);
  }

  /** Returns the path and query to print at start, which is a one-time link if `serve` has no secret. */
  entryPath(): string {
    return this.authenticator.entryPath();
  }

  /** Identifies the caller by session, bearer token or admin key, without answering the request. */
  operatorOf(request: IncomingMessage): Operator | null {
    return this.authenticator.identify(request)?.operator ?? null;
  }

  /**
   * Returns true for an operator, after removing their credentials so that templates cannot read them.
   * For anyone else it answers the request and returns false.
   */
  authorizePreview(request: IncomingMessage, response: ServerResponse): boolean {
    if (isForServiceWorker(request.headers)) {
      sendText(response, 403, 'A preview may not install a service worker.');
      return false;
    }
    const result = this.authenticator.authenticate(request, 'preview');
    if (result.kind === 'authenticated') removeCredentials(request);
    else this.respond(request, response, () => this.loginReply(result));
    return result.kind === 'authenticated';
  }

  /** Answers a request under `/system/` whose body has not been read. It never throws. */
  handle(request: IncomingMessage, response: ServerResponse): void {
    this.respond(request, response, async () => {
      const target = targetOf(request.url);
      const { method = 'GET' } = request;
      if (method === 'POST' && target.path === LOGIN_PATH) return this.loginReply(await this.logIn(request));
      const result = this.authenticator.authenticate(request, 'console');
      if (result.kind !== 'authenticated') return this.loginReply(result);

      removeCredentials(request);
      const { router, renderer } = await this.application();
      if (target.path.startsWith(ASSETS_PATH)) return renderer.serveAsset(request, response);
      const { session } = result.identity;
      if (session && isForSiteScript(request.headers, session))
        throw new HttpError(403, "Only the console's own scripts may fetch its pages.");
      const origin = this.authenticator.originOf(request);
      return router.route({ ...result.identity, ...target, method, headers: request.headers, origin }, () =>
        readForm(request, FORM_BYTES),
      );
    });
  }

  /** Stops sampling the fleet's traffic. */
  close(): void {
    this.traffic.stop();
  }

  private async logIn(request: IncomingMessage): Promise<LoggedIn | Challenge> {
    // Another site's page could otherwise use up the operator's attempts, or log them in as someone else.
    if (request.headers['sec-fetch-site'] === 'cross-site')
      throw new HttpError(403, "Use the console's own log-in form.");
    const form = await readForm(request, LOGIN_FORM_BYTES);
    return this.authenticator.logIn(request, form.get('secret') ?? '', form.get('next'));
  }

  private async loginReply(result: LoggedIn | Challenge): Promise<Reply> {
    return result.kind === 'logged-in' ? result.reply : (await this.application()).pages.showLogin(result);
  }

  private application(): Promise<ConsoleApplication> {
    const { options, authenticator, traffic } = this;
    return (this.loading ??= import('./console.module.js').then(({ openConsoleApplication }) =>
      openConsoleApplication(options, authenticator, traffic),
    ));
  }

  /** @param work resolves to nothing if it has sent the response itself */
  private respond(
    request: IncomingMessage,
    response: ServerResponse,
    work: () => Promise<Reply | void>,
  ): void {
    work()
      .then((reply) => reply && sendReply(response, reply))
      .catch((error: unknown) => {
        if (request.socket.destroyed || response.headersSent) return void response.destroy();
        response.setHeader('Connection', 'close');
        if (error instanceof HttpError) return sendText(response, error.status, error.message);
        this.options.log.error(`the console failed: ${messageOf(error)}`, { err: error });
        sendText(response, 500, "The console failed. The server's log says why.");
      });
  }
}
