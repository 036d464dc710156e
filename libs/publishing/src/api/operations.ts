import type { Change, Difference, Finding } from '@samovar/compile-service';
import type { Commit } from '@samovar/release';

export interface Progress {
  readonly stage: 'waiting' | 'reading' | 'compiling' | 'recording' | 'announcing' | 'switching';
  /** These count templates while compiling, and edges while announcing or switching. Otherwise both are 0. */
  readonly done: number;
  readonly total: number;
}

/** Who makes a request. Their role has been checked already. */
export interface Caller {
  readonly operator: string;
  readonly onProgress?: (progress: Progress) => void;
}

export interface CompileRequest {
  /** Take just these templates, files or folders from the sources, and the rest from the live release. */
  readonly paths?: readonly string[];
}

/** The outcome of a compile. Its difference is from the release that was live then. */
export interface Compilation extends Difference {
  /** The id of the candidate that it made; null if there are errors. */
  readonly release: string | null;
  readonly diagnostics: readonly Finding[];
  /** Those about the applications that it carries. */
  readonly warnings: readonly string[];
  readonly commit?: Commit;
  readonly paths: readonly string[];
  /** How many templates could not be reused. */
  readonly compiled: number;
  readonly millis: number;
  readonly operator: string;
  readonly time: number;
}

export interface ChangeRequest {
  readonly message?: string;
  /** The sequence number of the latest change that the operator knows of. If there is a later one, the request fails. */
  readonly seen?: number;
  /** The request fails unless this id, or start of one, is that of the live release or the canary. */
  readonly from?: string;
  /** How many edges must accept the change, in place of `staging.requireEdges`. */
  readonly requireEdges?: string;
  /** Overrides the guards, and audits each that would have refused. */
  readonly force?: boolean;
}

export interface PublishRequest extends CompileRequest, ChangeRequest {
  /** A candidate or an earlier release, by id or a unique start of it. If unset, it compiles first. */
  readonly release?: string;
  /** The percentage of visitors who get it, until it is promoted or rolled back. */
  readonly canary?: number;
  readonly dryRun?: boolean;
}

export interface RollbackRequest extends ChangeRequest {
  /** If unset, it ends the canary, or else returns to the release that was live before. */
  readonly release?: string;
}

export interface EdgeAnswer {
  readonly edge: string;
  /** `silent` edges did not answer in time, and catch up by themselves. */
  readonly answer: 'serving' | 'ready' | 'refused' | 'silent';
  /** Why the edge refused, if it did. */
  readonly reason: string | null;
}

/** How a publish, a promotion or a rollback ended. Only `done` has changed the fleet. */
export interface Outcome {
  readonly result: 'done' | 'unchanged' | 'dry-run' | 'compile-failed' | 'refused';
  /** Null if the compile failed. */
  readonly release: string | null;
  /** What was live before. */
  readonly previous: string | null;
  /** The share of visitors who get `release`, if it is a canary. */
  readonly canary: number | null;
  readonly compilation: Compilation | null;
  readonly changes: readonly Change[];
  readonly edges: readonly EdgeAnswer[];
  /** What the operator should know, such as that a rollback has undone another. */
  readonly warnings: readonly string[];
  readonly millis: number;
}
