/** The processes that serve an edge's pages: this one, or its workers. */
export interface Processes {
  readonly hasRelease: boolean;
  /** Resolves with the URL when the port takes requests. */
  start(): Promise<string>;
  /** In Prometheus's text format. */
  metrics(): Promise<string>;
  stop(): Promise<void>;
}
