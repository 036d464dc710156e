import type { int } from '@samovar/sdk';
import type { Diff, Findings } from './code';
import type { Step } from './jobs';
import type { Listing } from './lists';

export interface ShownChange {
  readonly change: { readonly kind: string; readonly path: string; readonly status: string };
  /** The URL of a page that shows this change's diff. */
  readonly url: string;
  readonly diff: Diff | null;
}

/** How the sources differ from the live release. */
export interface PendingChanges {
  readonly total: number;
  /** The changes to list, limited in number to keep the page fast. */
  readonly changes: readonly ShownChange[];
  /** How many more match the search. */
  readonly omitted: number;
  readonly findings?: Findings;
  /** The progress of the scan, if it is still running. */
  readonly progress?: Step;
  /** Why the scan failed, if it did. */
  readonly problem?: string;
}

export interface Candidate {
  readonly release: string;
  readonly operator: string;
  readonly time: number;
  readonly changes: number;
  /** How many of its changes have been edited again since. */
  readonly outdated: number;
}

export declare class ChangeFunctions {
  /** @param selection the paths to show even if the search or the limit would leave them out */
  getPendingChanges(query: string | null, selection: ReadonlySet<string> | null): Promise<PendingChanges>;
  /** The last compile, if it succeeded, differs from what is served, and nothing has been published since. */
  getCandidate(): Candidate | null;
  /**
   * Lists the changes between two releases, or else from the live release to the sources.
   * @param path if given, only the change to this path is listed
   */
  getChanges(
    from: string | null,
    to: string | null,
    path: string | null,
    part: int | null,
  ): Promise<Listing<ShownChange>>;
}
