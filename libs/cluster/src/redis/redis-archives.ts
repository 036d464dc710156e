import type { Redis } from 'ioredis';
import type { ArchiveStorage } from '../links/link';
import { batchesOf } from './batches';
import { DELETE_UNLESS_HASH } from './scripts';
import { ifWrongType } from './wrong-type';

export class RedisArchives implements ArchiveStorage {
  private readonly key: string;

  constructor(
    private readonly redis: Redis,
    prefix: string,
  ) {
    this.key = `${prefix}:archives`;
  }

  async get(pages: readonly string[]): Promise<Buffer[]> {
    const values = await this.redis.hmgetBuffer(this.key, ...pages).catch(ifWrongType([]));
    return values.flatMap((value) => (value ? [value] : []));
  }

  async put(page: string, archive: Buffer): Promise<void> {
    await this.redis.eval(DELETE_UNLESS_HASH, 1, this.key);
    await this.redis.hset(this.key, page, archive);
  }

  async remove(pages: readonly string[]): Promise<void> {
    for (const batch of batchesOf(pages)) await this.redis.hdel(this.key, ...batch).catch(ifWrongType(0));
  }

  list(): Promise<string[]> {
    return this.redis.hkeys(this.key).catch(ifWrongType([]));
  }
}
