import type { Findings } from './code';

export interface Step {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

export interface JobView {
  readonly title: string;
  readonly progress: Step;
  readonly ending: Ending | null;
}

/** How a job ended. */
export interface Ending {
  readonly compilation?: Compiled;
  readonly outcome?: Published;
  readonly scratch?: ScratchRun;
  /** Why the work was not done. */
  readonly problem?: string;
}

export interface Compiled {
  /** Null if there are errors. */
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
  /** Those that refused, or did not answer. */
  readonly troubled: readonly {
    readonly edge: string;
    readonly answer: string;
    readonly reason: string | null;
  }[];
}

export interface ScratchRun {
  readonly findings: Findings;
  /** Null if it did not compile. */
  readonly status: number | null;
  readonly output: string;
  /** The Tea stack, if it failed as it ran. */
  readonly fault: string | null;
  readonly millis: number;
}
