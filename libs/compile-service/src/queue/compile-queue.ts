export interface QueueDepth {
  readonly waiting: number;
  readonly active: number;
}

/** Where compiles wait their turn, and through which a large one reaches other machines. */
export abstract class CompileQueue {
  /** Runs one piece of work at a time. */
  abstract run<T>(work: () => Promise<T>): Promise<T>;

  /**
   * Has workers compile what they can of these templates of the selected sources. It never fails:
   * whatever they leave undone, the build that follows does.
   */
  abstract share(names: readonly string[], onProgress: (done: number, total: number) => void): Promise<void>;

  /** The age of the oldest unfinished compile; 0 if there is none. */
  abstract readonly oldestMillis: number;

  abstract depth(): Promise<QueueDepth>;
}
