import type { Origin } from '@samovar/host';
import type { Operator, OperatorSession } from '@samovar/publishing';
import type { IncomingHttpHeaders } from 'node:http';
import type { Target } from './addresses';

/** Who sent a request. A caller with a bearer token has no session, and so can change nothing. */
export interface Identity {
  readonly operator: Operator;
  readonly session?: OperatorSession;
}

/** An operator's request. */
export interface Visit extends Identity, Target {
  readonly method: string;
  /** Without the operator's credentials. */
  readonly headers: IncomingHttpHeaders;
  readonly origin: Origin;
}
