import type { Html } from './html';

/**
 * The block that a template passes to a function: `repeat(3) { 'Hello' }`. Declare it as the
 * function's last parameter.
 *
 * A block that calls something asynchronous gives a promise. Runs never overlap, and the template
 * waits for those that the function did not await.
 */
export interface Substitution {
  /** Runs the block on the caller's variables, printing to the page. */
  substitute(): void | Promise<void>;

  /** Runs the block and gives what it printed, leaving the page as it was. */
  capture(): Html | Promise<Html>;

  /** Names this block of this version of its template, for use in a cache key. */
  getIdentifier(): string;
}
