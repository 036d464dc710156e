/** A process's work, once it has begun. */
export interface Running {
  readonly opsUrl: string | null;
  /** Resolves when it is time to say so. Rejects if the start fails; `stop` must still be called. */
  readonly ready: Promise<void>;
  /** Rejects if it must not go on, and never resolves. */
  readonly failure: Promise<never>;
  /** Finishes what is under way, and closes everything. */
  stop(): Promise<void>;
}

export interface RunningServer extends Running {
  readonly url: string;
  readonly consoleUrl: string;
  /** `HOST:PORT`, if it offers the control API. */
  readonly controlAddress: string | null;
}
