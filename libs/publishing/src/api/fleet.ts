import type {
  Durations,
  EdgeStatus,
  LogGroup,
  RedisMemory,
  SideTally,
  Tally,
  TemplateStatistics,
} from '@samovar/cluster';
import type { Canary } from './history';

export type { Durations, EdgeStatus, Tally, TemplateStatistics };

/** A log line and its repeats. A source is an edge's id, or `staging`. */
export type LogEntry = LogGroup;

export interface CanarySide extends Omit<SideTally, 'durations'> {
  /** Both are estimates, and null while nothing has been measured. */
  readonly medianMillis: number | null;
  readonly p95Millis: number | null;
}

/** A canary with the requests of both releases, counted over the same period. */
export interface CanaryStatus extends Canary {
  readonly onCanary: CanarySide;
  readonly onLive: CanarySide;
}

export interface FleetStatus {
  readonly cluster: string;
  /** Whether Redis can be reached. If it cannot, `edges` shows their last known state. */
  readonly connected: boolean;
  readonly live: string | null;
  readonly candidate: string | null;
  readonly canary: CanaryStatus | null;
  readonly edges: readonly EdgeStatus[];
  /** Null if there is no Redis, or it does not tell. */
  readonly redisMemory: RedisMemory | null;
  /** All that keeps the cluster from being healthy, for people to read. */
  readonly problems: readonly string[];
}
