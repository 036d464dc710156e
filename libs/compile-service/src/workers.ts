export { JobQueues } from './queue/job-queues';
export { RedisQueue } from './queue/redis-queue';
export { JobSigner } from './queue/job-signer';
export { workOnShards } from './queue/shard';
