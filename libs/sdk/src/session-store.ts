/**
 * Where sessions are kept: a record of text fields under each key, which expires when left alone.
 * Each operation is atomic, and rejects when the store is away. A key is a hash of the visitor's
 * cookie, so reading the store does not give access to a session.
 */
export interface SessionStore {
  /** The record's fields, or null if there is none. It then lasts another `ttlMillis`. */
  load(key: string, ttlMillis: number): Promise<ReadonlyMap<string, string> | null>;

  /** `fields` is never empty. */
  create(key: string, fields: ReadonlyMap<string, string>, ttlMillis: number): Promise<void>;

  /**
   * Sets these fields, deletes those given as null, and leaves the rest and the expiry alone.
   * Does nothing if the record is gone, so a slow request cannot undo a log-out.
   */
  update(key: string, changes: ReadonlyMap<string, string | null>): Promise<void>;

  /** Moves a record to a new key, with its expiry. Gives false if it is gone. */
  rename(key: string, newKey: string): Promise<boolean>;

  remove(key: string): Promise<void>;
}
