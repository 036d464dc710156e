import { type Origin, TrustedProxies } from '@samovar/host';
import {
  type AccessControl,
  type LoginResult,
  type OperatorSession,
  bearerTokenOf,
} from '@samovar/publishing';
import type { IncomingMessage } from 'node:http';
import { CONSOLE_PATH, returnUrlOf, pageUrl, targetOf, urlOf } from '../urls';
import type { ConsoleOptions } from '../options';
import { type Reply, redirect, withHeaders } from '../replies';
import type { Identity } from '../request';
import { cookiesFor, readCookie } from './cookies';

const TICKET = 'ticket';

/** Asks the caller to log in. */
export interface Challenge {
  readonly kind: 'challenge';
  /** Why the last attempt failed. It is empty if no secret was given. */
  readonly problem: string;
  readonly retryAfterSeconds?: number;
  /** Where the caller wanted to go. It holds no secret. */
  readonly next: string;
}

/** A successful log-in, whose reply sets the session's cookies and redirects. */
export interface LoggedIn {
  readonly kind: 'logged-in';
  readonly reply: Reply;
}

export type AuthResult =
  { readonly kind: 'authenticated'; readonly identity: Identity } | LoggedIn | Challenge;

/** Identifies the operator behind an HTTP request, and exchanges secrets for sessions. */
export class Authenticator {
  private readonly proxies: TrustedProxies;

  constructor(
    private readonly options: ConsoleOptions,
    private readonly access: AccessControl,
  ) {
    this.proxies = new TrustedProxies(options.site.settings['server.trustedProxies'] ?? []);
  }

  get hasSecrets(): boolean {
    return this.access.hasTokens;
  }

  /**
   * Returns the console path to print at start. Only `serve` adds a ticket, as staging's output is often
   * logged.
   */
  entryPath(): string {
    const { access, options } = this;
    const needsTicket = options.mode === 'serve' && !access.hasTokens;
    return needsTicket ? `${CONSOLE_PATH}?${TICKET}=${access.issueTicket()}` : CONSOLE_PATH;
  }

  originOf(request: IncomingMessage): Origin {
    return this.proxies.originOf(request);
  }

  /** A secret in the URL is exchanged even by a caller who has a session, so that it leaves the address bar. */
  authenticate(request: IncomingMessage, area: 'console' | 'preview'): AuthResult {
    const origin = this.originOf(request);
    const session = this.sessionOf(request, origin, area);
    const { key, ticket, next } = this.readUrl(request);
    const isRead = request.method === 'GET' || request.method === 'HEAD';

    if (isRead && key !== null) return this.logIn(request, key, next);
    if (isRead && ticket !== null) {
      // The ticket is spent, but this browser has opened the link before and is logged in.
      if (session) return { kind: 'logged-in', reply: redirect(returnUrlOf(next)) };
      const login = this.access.redeemTicket(ticket, origin.remoteAddress);
      return this.startSession(login, origin, next, 'That link is wrong, or has been used already.');
    }
    if (session) return { kind: 'authenticated', identity: { operator: session.operator, session } };
    return this.authenticateSecret(
      bearerTokenOf(request.headers.authorization),
      origin,
      isRead ? next : CONSOLE_PATH,
    );
  }

  /**
   * Identifies a caller without starting a session, so that a probe can pass its key in the URL each time.
   */
  identify(request: IncomingMessage): Identity | null {
    const origin = this.originOf(request);
    const session = this.sessionOf(request, origin, 'console');
    if (session) return { operator: session.operator, session };
    const secret = this.readUrl(request).key ?? bearerTokenOf(request.headers.authorization);
    const result = this.authenticateSecret(secret, origin, CONSOLE_PATH);
    return result.kind === 'authenticated' ? result.identity : null;
  }

  logIn(request: IncomingMessage, secret: string, next: string | null): LoggedIn | Challenge {
    const origin = this.originOf(request);
    return this.startSession(this.access.logIn(secret, origin.remoteAddress), origin, next);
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

  /** Extracts the secrets from a URL, and returns the URL without them as `next`. */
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

  private authenticateSecret(secret: string | undefined, origin: Origin, next: string): AuthResult {
    if (secret === undefined) return { kind: 'challenge', problem: '', next };
    const login = this.access.logIn(secret, origin.remoteAddress);
    if (login.verdict === 'admitted')
      return { kind: 'authenticated', identity: { operator: login.operator } };
    return this.challenge(login, origin, next);
  }

  private startSession(
    login: LoginResult,
    origin: Origin,
    next: string | null,
    ifWrong?: string,
  ): LoggedIn | Challenge {
    if (login.verdict !== 'admitted') return this.challenge(login, origin, returnUrlOf(next), ifWrong);
    const session = this.access.sessions.open(login.operator);
    this.audit(login.operator.name, 'log-in', origin);
    const cookies = cookiesFor(session, origin, this.options.mode);
    return { kind: 'logged-in', reply: withHeaders(redirect(returnUrlOf(next)), { 'set-cookie': cookies }) };
  }

  private challenge(
    login: LoginResult,
    origin: Origin,
    next: string,
    ifWrong = 'That secret is wrong.',
  ): Challenge {
    if (login.verdict === 'throttled') {
      const { retryAfterSeconds } = login;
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
