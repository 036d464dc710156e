import type { Findings } from './code';
import type { Pair } from './lists';

export interface Step {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

export interface JobView {
  readonly title: string;
  readonly progress: Step;
  readonly result: JobResult | null;
}

/** How a job ended. */
export interface JobResult {
  readonly compilation?: Compiled;
  readonly outcome?: Published;
  readonly scratch?: ScratchRun;
  /** Why the work was not done. */
  readonly problem?: string;
  /** The form to send again with `force`, if it was a guard that refused. */
  readonly override?: { readonly action: string; readonly fields: readonly Pair[] };
  /** Why a change that is recorded has not reached the edges. */
  readonly pending?: string;
}

export interface Compiled {
  /** The release's id, or null if there are errors. */
  readonly release: string | null;
  readonly millis: number;
  readonly findings: Findings;
}

export interface Published {
  readonly result: string;
  readonly release: string | null;
  readonly canary: number | null;
  readonly millis: number;
  /** How many edges have switched. */
  readonly serving: number;
  readonly warnings: readonly string[];
  /** The edges that refused the release or did not answer. */
  readonly failedEdges: readonly {
    readonly edge: string;
    readonly answer: string;
    readonly reason: string | null;
  }[];
}

export interface ScratchRun {
  readonly findings: Findings;
  /** The HTTP status, or null if the snippet did not compile. */
  readonly status: number | null;
  readonly output: string;
  /** The Tea stack, if it failed as it ran. */
  readonly fault: string | null;
  readonly millis: number;
}
