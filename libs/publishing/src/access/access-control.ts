import type { SiteConfig } from '@samovar/config';
import type { Operator } from './operator';
import { OperationError } from '../errors';
import { ADMIN, OperatorRegistry, type OperatorSources } from './operator-registry';
import { readOperatorsFile } from './operators-file';
import { fingerprintOf, isSameSecret, newSecret } from './secrets';
import { OperatorSessions } from './sessions';
import { Throttle } from './throttle';

/** Each channel counts failures separately, so that a script's stale token cannot lock the console. */
type Channel = 'console' | 'grpc';

export type LoginResult =
  | { readonly verdict: 'admitted'; readonly operator: Operator }
  | { readonly verdict: 'refused' }
  /** The secret was not checked, because this address has tried too many wrong ones. */
  | { readonly verdict: 'throttled'; readonly retryAfterSeconds: number };

/** Decides who a caller is. */
export class AccessControl {
  readonly sessions: OperatorSessions;
  private sources: OperatorSources;
  private operators: OperatorRegistry;
  private readonly throttles: Readonly<Record<Channel, Throttle>>;
  private ticket?: string;

  /** @throws SamovarError if the operators are badly configured */
  constructor(site: SiteConfig) {
    const { settings } = site;
    const throttle = (): Throttle =>
      new Throttle(settings['admin.login.attempts'], settings['admin.login.window']);
    const file = settings['admin.operatorsFile'];
    this.sources = { site, listed: file ? readOperatorsFile(file) : [] };
    this.operators = new OperatorRegistry(this.sources);
    this.sessions = new OperatorSessions(settings['admin.session.timeout']);
    this.throttles = { console: throttle(), grpc: throttle() };
  }

  /** Whether any operator has a secret. If none has, only a one-time ticket gives access. */
  get hasTokens(): boolean {
    return !this.operators.isEmpty;
  }

  /**
   * Replaces a source of operators, and logs out those whose secret or role that changes. Returns what it did.
   * @throws SamovarError if the operators are badly configured; the last good ones then stay
   */
  update(source: Partial<OperatorSources>): string[] {
    const sources = { ...this.sources, ...source };
    const [before, after] = [this.operators, new OperatorRegistry(sources, this.operators)];
    const [revoked, added] = [before.namesMissingFrom(after), after.namesMissingFrom(before)];
    [this.sources, this.operators] = [sources, after];
    this.sessions.closeAllOf(revoked);
    return [
      ...[...revoked].map((name) => `${added.has(name) ? 'changed' : 'revoked'} ${name}`),
      ...[...added].filter((name) => !revoked.has(name)).map((name) => `added ${name}`),
    ];
  }

  /**
   * Returns the operator who holds a gRPC token, or null. The same wrong token counts as one failure however
   * often it is sent, so that a script with a stale token cannot block a rollback from its machine.
   * @throws OperationError while the address has failed too often
   */
  authenticate(token: string, address: string): Operator | null {
    const login = this.attempt(address, 'grpc', () => this.operators.holderOf(token), fingerprintOf(token));
    if (login.verdict !== 'throttled') return login.verdict === 'admitted' ? login.operator : null;
    throw new OperationError('unavailable', 'too many wrong tokens have come from this address', {
      remedy: `Try again in ${login.retryAfterSeconds} s.`,
    });
  }

  /** Checks a password or token that was given to the console. */
  logIn(secret: string, address: string): LoginResult {
    return this.attempt(address, 'console', () => this.operators.holderOf(secret));
  }

  /** Issues a one-time secret that logs its holder in as `admin`. It replaces any earlier ticket. */
  issueTicket(): string {
    return (this.ticket = newSecret());
  }

  redeemTicket(ticket: string, address: string): LoginResult {
    return this.attempt(address, 'console', () => {
      if (this.ticket === undefined || !isSameSecret(ticket, this.ticket)) return undefined;
      this.ticket = undefined;
      return ADMIN;
    });
  }

  private attempt(
    address: string,
    channel: Channel,
    identify: () => Operator | undefined,
    guess?: string,
  ): LoginResult {
    const throttle = this.throttles[channel];
    const wait = throttle.waitOf(address);
    if (wait > 0) return { verdict: 'throttled', retryAfterSeconds: Math.ceil(wait / 1000) };
    const operator = identify();
    if (operator) return { verdict: 'admitted', operator };
    throttle.countFailure(address, guess);
    return { verdict: 'refused' };
  }
}
