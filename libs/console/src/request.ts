import type { Origin } from '@samovar/host';
import type { Operator, OperatorSession } from '@samovar/publishing';
import type { IncomingHttpHeaders } from 'node:http';
import type { Target } from './urls';

/** Who sent a request. A caller with a bearer token has no session, and so can change nothing. */
export interface Identity {
  readonly operator: Operator;
  readonly session?: OperatorSession;
}

/** An operator's request. */
export interface ConsoleRequest extends Identity, Target {
  readonly method: string;
  /** The headers, without the operator's credentials. */
  readonly headers: IncomingHttpHeaders;
  readonly origin: Origin;
}

/** A POST whose CSRF token has been checked, which implies that it has a session. */
export interface FormRequest extends ConsoleRequest {
  readonly session: OperatorSession;
  readonly form: URLSearchParams;
}
