import type { SiteConfig } from '@samovar/config';
import type { Operator, Operators } from '../api';
import { OperationError } from '../errors';
import { ADMIN, Roster } from './roster';
import { fingerprintOf, isSameSecret, newSecret } from './secrets';
import { OperatorSessions } from './sessions';
import { Throttle } from './throttle';

/** Failures count apart for each, so a script with a stale token does not lock people out of the console. */
type Door = 'console' | 'grpc';

export type Admission =
  | { readonly verdict: 'admitted'; readonly operator: Operator }
  | { readonly verdict: 'refused' }
  /** The secret was not even looked at: this address has tried too many wrong ones. */
  | { readonly verdict: 'throttled'; readonly retryAfterSeconds: number };

/** Decides who a caller is. It reads the configuration once, so changing an operator takes a restart. */
export class Access implements Operators {
  readonly sessions: OperatorSessions;
  private readonly roster: Roster;
  private readonly throttles: Readonly<Record<Door, Throttle>>;
  private ticket?: string;

  /** @throws SamovarError if the operators are badly configured */
  constructor(site: SiteConfig) {
    const { settings } = site;
    const throttle = (): Throttle =>
      new Throttle(settings['admin.login.attempts'], settings['admin.login.window']);
    this.roster = new Roster(site);
    this.sessions = new OperatorSessions(settings['admin.session.timeout']);
    this.throttles = { console: throttle(), grpc: throttle() };
  }

  /** If not, only a ticket lets anyone in. */
  get hasTokens(): boolean {
    return !this.roster.isEmpty;
  }

  /** A script that repeats a stale token is not guessing, and must not keep its machine from rolling back. */
  authenticate(token: string, address: string): Operator | null {
    const admission = this.judge(address, 'grpc', () => this.roster.holderOf(token), fingerprintOf(token));
    if (admission.verdict !== 'throttled')
      return admission.verdict === 'admitted' ? admission.operator : null;
    throw new OperationError('unavailable', 'too many wrong tokens have come from this address', {
      remedy: `Try again in ${admission.retryAfterSeconds} s.`,
    });
  }

  /** As `authenticate`, for the console. */
  logIn(secret: string, address: string): Admission {
    return this.judge(address, 'console', () => this.roster.holderOf(secret));
  }

  /** A secret that admits one caller to the console as `admin`. It replaces any earlier ticket. */
  issueTicket(): string {
    return (this.ticket = newSecret());
  }

  redeemTicket(ticket: string, address: string): Admission {
    return this.judge(address, 'console', () => {
      if (this.ticket === undefined || !isSameSecret(ticket, this.ticket)) return undefined;
      this.ticket = undefined;
      return ADMIN;
    });
  }

  private judge(
    address: string,
    door: Door,
    identify: () => Operator | undefined,
    guess?: string,
  ): Admission {
    const throttle = this.throttles[door];
    const wait = throttle.waitOf(address);
    if (wait > 0) return { verdict: 'throttled', retryAfterSeconds: Math.ceil(wait / 1000) };
    const operator = identify();
    if (operator) return { verdict: 'admitted', operator };
    throttle.countFailure(address, guess);
    return { verdict: 'refused' };
  }
}
