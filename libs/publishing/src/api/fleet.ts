import type { EdgeLogEvent, EdgeStatus, Tally, TemplateStatistics } from '@samovar/cluster';
import type { Canary } from './history';

export type { EdgeStatus, Tally, TemplateStatistics };

/** Its `source` is an edge's id, or `staging`. */
export type LogEntry = EdgeLogEvent;

/** Both sides are counted over the same time. */
export interface CanaryStatus extends Canary {
  readonly onCanary: Tally;
  readonly onLive: Tally;
}

export interface FleetStatus {
  readonly cluster: string;
  /** If not, `edges` are as they were last heard of. */
  readonly connected: boolean;
  readonly live: string | null;
  readonly candidate: string | null;
  readonly canary: CanaryStatus | null;
  readonly edges: readonly EdgeStatus[];
}
