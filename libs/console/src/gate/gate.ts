import { type Origin, TrustedProxies } from '@samovar/host';
import {
  type Access,
  type Admission,
  type ConsoleOptions,
  type OperatorSession,
  bearerTokenOf,
} from '@samovar/publishing';
import type { IncomingMessage } from 'node:http';
import { CONSOLE_PATH, landingOf, pageUrl, targetOf, urlOf } from '../addresses';
import { type Reply, redirect, withHeaders } from '../replies';
import type { Identity } from '../visit';
import { cookiesFor, readCookie } from './cookies';

const TICKET = 'ticket';

/** Asks the caller to log in. */
export interface Challenge {
  readonly kind: 'challenge';
  /** Empty unless a secret was tried. */
  readonly problem: string;
  readonly retryAfterSeconds?: number;
  /** Where the caller wanted to go. It holds no secret. */
  readonly next: string;
}

/** A new session's cookies, and the way on. */
export interface Welcome {
  readonly kind: 'welcome';
  readonly reply: Reply;
}

export type Passage = { readonly kind: 'known'; readonly identity: Identity } | Welcome | Challenge;

/** Tells operators from strangers over HTTP, and turns secrets into sessions. */
export class Gate {
  private readonly proxies: TrustedProxies;

  constructor(
    private readonly options: ConsoleOptions,
    private readonly access: Access,
  ) {
    this.proxies = new TrustedProxies(options.site.settings['server.trustedProxies'] ?? []);
  }

  /** Staging's output tends to end in a shared log, so only `serve` puts a ticket in it. */
  entrance(): string {
    const { access, options } = this;
    const needsTicket = options.mode === 'serve' && !access.hasTokens;
    return needsTicket ? `${CONSOLE_PATH}?${TICKET}=${access.issueTicket()}` : CONSOLE_PATH;
  }

  originOf(request: IncomingMessage): Origin {
    return this.proxies.originOf(request);
  }

  /** A secret in the URL is exchanged even by a caller who has a session, so that it leaves the address bar. */
  pass(request: IncomingMessage, area: 'console' | 'preview'): Passage {
    const origin = this.originOf(request);
    const session = this.sessionOf(request, origin, area);
    const { key, ticket, next } = this.readUrl(request);
    const isRead = request.method === 'GET' || request.method === 'HEAD';

    if (isRead && key !== null) return this.logIn(request, key, next);
    if (isRead && ticket !== null) {
      // A link that was opened a second time in the same browser.
      if (session) return { kind: 'welcome', reply: redirect(landingOf(next)) };
      const admission = this.access.redeemTicket(ticket, origin.remoteAddress);
      return this.welcome(admission, origin, next, 'That link is wrong, or has been used already.');
    }
    if (session) return { kind: 'known', identity: { operator: session.operator, session } };
    return this.passBy(bearerTokenOf(request.headers.authorization), origin, isRead ? next : CONSOLE_PATH);
  }

  /** For a probe that keeps no cookies: the key in its URL counts, and starts no session. */
  recognise(request: IncomingMessage): Identity | null {
    const origin = this.originOf(request);
    const session = this.sessionOf(request, origin, 'console');
    if (session) return { operator: session.operator, session };
    const secret = this.readUrl(request).key ?? bearerTokenOf(request.headers.authorization);
    const passage = this.passBy(secret, origin, CONSOLE_PATH);
    return passage.kind === 'known' ? passage.identity : null;
  }

  logIn(request: IncomingMessage, secret: string, next: string | null): Welcome | Challenge {
    const origin = this.originOf(request);
    return this.welcome(this.access.logIn(secret, origin.remoteAddress), origin, next);
  }

  logOut(session: OperatorSession, origin: Origin): Reply {
    this.access.sessions.close(session);
    this.audit(session.operator.name, 'log-out', origin);
    const cookies = cookiesFor(null, origin, this.options.mode);
    return withHeaders(redirect(pageUrl('dashboard')), { 'set-cookie': cookies });
  }

  private sessionOf(
    { headers }: IncomingMessage,
    origin: Origin,
    area: 'console' | 'preview',
  ): OperatorSession | undefined {
    const { sessions } = this.access;
    const session = sessions.find(readCookie('console', headers, origin));
    return session || area === 'console'
      ? session
      : sessions.findForPreview(readCookie('preview', headers, origin));
  }

  /** The secrets in a URL, and the URL without them. */
  private readUrl({ url }: IncomingMessage): { key: string | null; ticket: string | null; next: string } {
    const target = targetOf(url);
    const take = (name: string | undefined): string | null => {
      if (name === undefined) return null;
      const value = target.query.get(name);
      target.query.delete(name);
      return value;
    };
    const key = take(this.options.site.settings['admin.key']);
    const ticket = take(target.path === CONSOLE_PATH ? TICKET : undefined);
    return { key, ticket, next: urlOf(target) };
  }

  private passBy(secret: string | undefined, origin: Origin, next: string): Passage {
    if (secret === undefined) return { kind: 'challenge', problem: '', next };
    const admission = this.access.logIn(secret, origin.remoteAddress);
    if (admission.verdict === 'admitted')
      return { kind: 'known', identity: { operator: admission.operator } };
    return this.challenge(admission, origin, next);
  }

  private welcome(
    admission: Admission,
    origin: Origin,
    next: string | null,
    ifWrong?: string,
  ): Welcome | Challenge {
    if (admission.verdict !== 'admitted') return this.challenge(admission, origin, landingOf(next), ifWrong);
    const session = this.access.sessions.open(admission.operator);
    this.audit(admission.operator.name, 'log-in', origin);
    const cookies = cookiesFor(session, origin, this.options.mode);
    return { kind: 'welcome', reply: withHeaders(redirect(landingOf(next)), { 'set-cookie': cookies }) };
  }

  private challenge(
    admission: Admission,
    origin: Origin,
    next: string,
    ifWrong = 'That secret is wrong.',
  ): Challenge {
    if (admission.verdict === 'throttled') {
      const { retryAfterSeconds } = admission;
      const problem = `Too many failed log-ins. Try again in ${retryAfterSeconds} s.`;
      return { kind: 'challenge', problem, retryAfterSeconds, next };
    }
    void this.options.services.audit.recordWrongSecret('log-in', origin.remoteAddress);
    return { kind: 'challenge', problem: ifWrong, next };
  }

  private audit(operator: string, action: string, { remoteAddress }: Origin): void {
    const detail = `from ${remoteAddress}`;
    void this.options.services.audit.record({ operator, action, outcome: 'done', detail });
  }
}
