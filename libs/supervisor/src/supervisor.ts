/** Starts, watches and stops whatever serves an edge's pages: this process, or a pool of workers. */
export interface Supervisor {
  readonly hasRelease: boolean;
  /** Resolves with the URL when the port takes requests. */
  start(): Promise<string>;
  /** Resolves with the metrics of all its processes, in Prometheus's text format. */
  metrics(): Promise<string>;
  stop(): Promise<void>;
}
