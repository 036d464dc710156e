import type { int } from '@samovar/sdk';
import type { Diff, Findings } from './code';
import type { Step } from './jobs';
import type { Listing } from './lists';

export interface ShownChange {
  readonly change: { readonly kind: string; readonly path: string; readonly status: string };
  /** A page that has its diff. */
  readonly url: string;
  readonly diff: Diff | null;
}

/** How the sources differ from the live release. */
export interface Survey {
  readonly total: number;
  /** No more than a browser can handle briskly. */
  readonly changes: readonly ShownChange[];
  /** How many more match the search. */
  readonly omitted: number;
  readonly findings?: Findings;
  /** While they are still being compared. */
  readonly progress?: Step;
  /** Why they cannot be. */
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
  getSurvey(query: string | null, selection: ReadonlySet<string> | null): Promise<Survey>;
  /** The last compile, if it succeeded, differs from what is served, and nothing has been published since. */
  getCandidate(): Candidate | null;
  /**
   * Between two releases, or else from the live release to the sources.
   * @param path only this one, if it is given
   */
  getChanges(
    from: string | null,
    to: string | null,
    path: string | null,
    part: int | null,
  ): Promise<Listing<ShownChange>>;
}
