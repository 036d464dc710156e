import type { OnProgress, ShardResult, TemplateBatch } from '../thread/requests';

export interface QueueDepth {
  readonly waiting: number;
  readonly active: number;
}

/** Has part of a large compile done by others, such as workers on other machines. */
export interface Distributor {
  /** A smaller batch is compiled sooner than it could be sent anywhere. */
  readonly minTemplates: number;
  /** Gives whatever was compiled. It never rejects, because the compile thread can do the rest itself. */
  distribute(batch: TemplateBatch, onProgress: OnProgress): Promise<readonly ShardResult[]>;
}

/** Runs compiles one at a time. */
export abstract class CompileQueue {
  abstract run<T>(work: () => Promise<T>): Promise<T>;

  /** Unset if there can be no workers. */
  abstract readonly distributor: Distributor | undefined;

  /** The age of the oldest unfinished compile, or 0 if there is none. */
  abstract readonly oldestMillis: number;

  abstract depth(): Promise<QueueDepth>;
}
