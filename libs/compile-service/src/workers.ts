export { Broker } from './queue/broker';
export { RedisQueue } from './queue/redis-queue';
export { Seal } from './queue/seal';
export { workOnShards } from './queue/shard';
