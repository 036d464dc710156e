import type { SourceLocation } from '@samovar/common';

/** A viewer may only look. A publisher may also change what is served. */
export type Role = 'viewer' | 'publisher';

/** A person or script that may use the console and the control API. */
export interface Operator {
  readonly name: string;
  readonly role: Role;
}

export interface Credential {
  readonly operator: Operator;
  readonly secret: string;
  /** What a message calls the secret, such as its configuration key. */
  readonly source: string;
  readonly place?: SourceLocation;
}
