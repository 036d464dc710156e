import { messageOf } from '@samovar/common';
import { sendText } from '@samovar/http';
import type { Access, ConsoleDoor, ConsoleOptions, Operator } from '@samovar/publishing';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { ASSETS_PATH, LOGIN_PATH, targetOf } from './addresses';
import { removeCredentials } from './gate/credentials';
import { readForm } from './gate/form';
import { type Challenge, Gate, type Welcome } from './gate/gate';
import { isForServiceWorker, isForSiteScript } from './gate/site-scripts';
import { Refusal, type Reply, sendReply } from './replies';
import type { Router } from './router';
import { TrafficHistory } from './traffic/history';

const LOGIN_FORM_BYTES = 16 * 1024;
const FORM_BYTES = 1024 * 1024;

/** Lets operators through to the console and the preview, and shows everyone else the log-in form. */
export class Door implements ConsoleDoor {
  private readonly gate: Gate;
  private readonly traffic: TrafficHistory;
  private opened?: Promise<Router>;

  constructor(
    private readonly options: ConsoleOptions,
    private readonly access: Access,
  ) {
    this.gate = new Gate(options, access);
    this.traffic = new TrafficHistory(options.services.fleet);
  }

  entrance(): string {
    return this.gate.entrance();
  }

  operatorOf(request: IncomingMessage): Operator | null {
    return this.gate.recognise(request)?.operator ?? null;
  }

  admit(request: IncomingMessage, response: ServerResponse): boolean {
    if (isForServiceWorker(request.headers)) {
      sendText(response, 403, 'A preview may not install a service worker.');
      return false;
    }
    const passage = this.gate.pass(request, 'preview');
    if (passage.kind === 'known') removeCredentials(request);
    else this.answer(request, response, () => this.replyAtGate(passage));
    return passage.kind === 'known';
  }

  handle(request: IncomingMessage, response: ServerResponse): void {
    this.answer(request, response, async () => {
      const target = targetOf(request.url);
      const { method = 'GET' } = request;
      if (method === 'POST' && target.path === LOGIN_PATH) return this.replyAtGate(await this.logIn(request));
      const passage = this.gate.pass(request, 'console');
      if (passage.kind !== 'known') return this.replyAtGate(passage);

      removeCredentials(request);
      const router = await this.router();
      if (target.path.startsWith(ASSETS_PATH)) return router.serveAsset(request, response);
      const { session } = passage.identity;
      if (session && isForSiteScript(request.headers, session))
        throw new Refusal(403, "Only the console's own scripts may fetch its pages.");
      const origin = this.gate.originOf(request);
      const visit = { ...passage.identity, ...target, method, headers: request.headers, origin };
      return router.route(visit, () => readForm(request, FORM_BYTES));
    });
  }

  async close(): Promise<void> {
    this.traffic.stop();
  }

  private async logIn(request: IncomingMessage): Promise<Welcome | Challenge> {
    // Another site's page could otherwise use up the operator's attempts, or log them in as someone else.
    if (request.headers['sec-fetch-site'] === 'cross-site')
      throw new Refusal(403, "Use the console's own log-in form.");
    const form = await readForm(request, LOGIN_FORM_BYTES);
    return this.gate.logIn(request, form.get('secret') ?? '', form.get('next'));
  }

  private async replyAtGate(passage: Welcome | Challenge): Promise<Reply> {
    return passage.kind === 'welcome'
      ? passage.reply
      : (await this.router()).challenge(passage, this.access.hasTokens);
  }

  private router(): Promise<Router> {
    const { options, gate, traffic } = this;
    return (this.opened ??= import('./router.js').then(({ Router }) => Router.open(options, gate, traffic)));
  }

  /** @param decide gives nothing if it has answered by itself */
  private answer(
    request: IncomingMessage,
    response: ServerResponse,
    decide: () => Promise<Reply | void>,
  ): void {
    decide()
      .then((reply) => reply && sendReply(response, reply))
      .catch((error: unknown) => {
        if (request.socket.destroyed || response.headersSent) return void response.destroy();
        response.setHeader('Connection', 'close');
        if (error instanceof Refusal) return sendText(response, error.status, error.message);
        this.options.log.error(`the console failed: ${messageOf(error)}`, { err: error });
        sendText(response, 500, "The console failed. The server's log says why.");
      });
  }
}
