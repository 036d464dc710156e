import type { SiteConfig } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';

/** What a process needs in order to serve pages. It is plain data, so that it can be sent to a worker. */
export interface WorkerConfig {
  readonly site: SiteConfig;
  readonly declarations: Declarations;
  /** The name under which staging lists the edge. */
  readonly name: string;
  /** The worker's number, from 1. It is absent when the edge is a single process. */
  readonly worker?: number;
}
