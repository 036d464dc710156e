/**
 * What the server remembers about one visitor. Changes are stored, attribute by attribute, before
 * the response is sent.
 */
export interface Session {
  /** A copy: after changing an object, set it again. */
  getAttribute<T = unknown>(name: string): T | null;

  /** Takes what JSON can hold, and `Date`, `bigint`, `Map` and `Set`. Null or undefined removes it. */
  setAttribute(name: string, value: unknown): void;

  removeAttribute(name: string): void;

  getAttributeNames(): string[];

  /** Whether this request started it. */
  isNew(): boolean;

  /** Keeps the attributes under a new id and CSRF token. Call it at log-in. */
  changeId(): void;

  /** Ends the session. A later `getSession()` starts another. */
  invalidate(): void;
}
