/** A viewer may only look. A publisher may also change what is served. */
export type Role = 'viewer' | 'publisher';

/** A person or script that may use the console and the control API. */
export interface Operator {
  readonly name: string;
  readonly role: Role;
}
