import type { SiteConfig } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Services } from './services';

/** Which command is running. */
export type Mode = 'staging' | 'serve';

export interface Operator {
  readonly name: string;
  /** A viewer may look; a publisher may also change what is served. */
  readonly role: 'viewer' | 'publisher';
}

/** Who may use the control API and the console. */
export interface Operators {
  /** Whether anyone has a token. If not, the control API is closed. */
  readonly hasTokens: boolean;
  /**
   * Whose token this is, or null. Failures are counted against the caller's address.
   * @throws OperationError while that address has failed too often
   */
  authenticate(token: string, address: string): Operator | null;
}

export interface ConsoleOptions {
  readonly site: SiteConfig;
  readonly mode: Mode;
  readonly log: Log;
  readonly services: Services;
}

/** The console's share of the HTTP port. No request's body has been read. */
export interface ConsoleDoor {
  /** Answers a request under `/system/`, whoever sends it. It never throws. */
  handle(request: IncomingMessage, response: ServerResponse): void;
  /** By session, bearer token or admin key. It sends nothing. */
  operatorOf(request: IncomingMessage): Operator | null;
  /**
   * Guards the preview. Gives true for an operator, having taken their credentials out of the request so
   * that templates cannot read them. Otherwise it answers the request itself.
   */
  admit(request: IncomingMessage, response: ServerResponse): boolean;
  /** The path and query to print at start: a one-time link if `serve` has no secret. */
  entrance(): string;
  /** Stops sampling the fleet's traffic. */
  close(): Promise<void>;
}
