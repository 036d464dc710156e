import type { ReleaseBundle } from '@samovar/compile-service';
import type { Forward } from '@samovar/runtime';
import type { HistoryService } from '../history/history.service';

/** Checks for one way in which an ordinary command does harm by accident. */
export interface Guard<Subject> {
  /** The audit trail names the guard by this when an operator overrides it. */
  readonly name: string;
  /** Returns null if all is well. */
  check(subject: Subject): Objection | null | Promise<Objection | null>;
}

export interface Objection {
  /** A `refuse` stops the change unless it is forced. A `warn` only goes into its outcome. */
  readonly verdict: 'refuse' | 'warn';
  /** What is wrong, in the style of an error message. */
  readonly problem: string;
  /** What to do instead, as a sentence. It need not mention `--force`. */
  readonly remedy?: string;
}

/** A release that is about to be published, to everyone or as a canary. */
export interface Proposal {
  readonly next: ReleaseBundle;
  /** Undefined before the first publish. */
  readonly live: ReleaseBundle | undefined;
  /** Whether the operator named a stored release, instead of having the sources compiled now. */
  readonly isStored: boolean;
  readonly history: HistoryService;
  /** Those that the running edges have reported. */
  readonly forwards: readonly Forward[];
}
