import type { Redis } from 'ioredis';
import type { RedisMemory } from '../links/link';
import { CLUSTER_MODE, type RedisFailure } from './failure';

/** Returns a section of `INFO` by field name. It is empty if Redis refuses, as some hosted services do. */
export async function readInfo(redis: Redis, section: string): Promise<ReadonlyMap<string, string>> {
  const text = await redis.info(section).catch(() => '');
  return new Map([...text.matchAll(/^(\w+):(\S+)/gm)].map(([, name, value]) => [name!, value!]));
}

export async function readMemory(redis: Redis): Promise<RedisMemory | null> {
  const info = await readInfo(redis, 'memory');
  if (!info.has('used_memory')) return null;
  // Redis leaves its buffers for replicas and the append-only file out when it compares with its limit.
  const usedBytes = Number(info.get('used_memory')) - Number(info.get('mem_not_counted_for_evict') ?? 0);
  return { usedBytes, maxBytes: Number(info.get('maxmemory')) || null };
}

/** Says why a server that has accepted the connection cannot be used, or returns null. */
export async function serverFailureOf(redis: Redis): Promise<RedisFailure | null> {
  return (await readInfo(redis, 'cluster')).get('cluster_enabled') === '1' ? CLUSTER_MODE : null;
}

/**
 * Drops each connection on which `SELECT` fails. ioredis only emits that error and goes on in database 0,
 * which may belong to another cluster.
 */
export function refuseMissingDatabase(redis: Redis): void {
  redis.on('error', (error: Error & { readonly command?: { readonly name: string } }) => {
    if (error.command?.name === 'select') redis.stream.destroy();
  });
}
