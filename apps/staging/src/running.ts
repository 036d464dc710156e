/** A handle on a started `serve`, `staging` or `worker`. */
export interface Running {
  readonly opsUrl: string | null;
  /**
   * Resolves when the command should announce that it is ready. If it rejects, `stop` must still be called.
   */
  readonly ready: Promise<void>;
  /** Rejects on a fatal error, such as losing the leader's lease. It never resolves. */
  readonly failure: Promise<never>;
  /** Finishes what is under way, and closes everything. */
  stop(): Promise<void>;
}

export interface RunningServer extends Running {
  readonly url: string;
  readonly consoleUrl: string;
  /** The control API's address as `HOST:PORT`, or null if the API is off. */
  readonly controlAddress: string | null;
}
