export { Follower, type FollowerOptions } from './edge/follower';
export { FollowerMetrics } from './edge/follower-metrics';
export { StartFailed } from './edge/refusals';
export type { ApplicationsStatus } from './edge/status-reporter';
export { type Serving, mapServing } from './edge/release-switcher';
export { type ServedRequest, type TrafficReport, TrafficStatistics } from './edge/traffic-statistics';
export { GroupedLog, type LogGroup } from './grouped-log';
export type { Link, RedisMemory } from './links/link';
export { LocalCluster } from './links/local-cluster';
export {
  BUCKETS,
  type Durations,
  addDurations,
  bucketOf,
  countFrom,
  percentileOf,
  startOf,
} from './protocol/durations';
export { type SideTally, sumSides, sumTallies } from './protocol/tallies';
export type { LogEvent, Refusal, Tally, TemplateStatistics } from './protocol/messages';
export { keyPrefixOf, redisOptionsOf } from './redis/options';
export type { Fence } from './redis/fence';
export { RedisLink } from './redis/redis-link';
export { refuseMissingDatabase, serverFailureOf } from './redis/server';
export { RedisSessionStore } from './redis/session-store';
export { type RedisFailure, redisFailureOf } from './redis/failure';
export type { EdgeStatus, Health } from './staging/fleet';
export { type Delivery, Leader, type LeaderOptions } from './staging/leader';
export { Fenced } from './staging/lease';
export { standBy } from './staging/standby';
export type { Progress, Votes } from './staging/voting-round';
export type { ClusterState } from './staging/state';
export type { FoundAsset } from './edge/asset-finder';
export type { RetiredAsset } from './protocol/asset-index';
