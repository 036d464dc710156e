import type { Redis } from 'ioredis';
import type { ArchiveStorage } from '../links/link';
import { batchesOf } from './batches';
import type { Fence } from './fence';
import { DELETE_UNLESS_HASH, PUT_FIELDS, REMOVE_FIELDS } from './scripts';
import { ifWrongType } from './wrong-type';

export class RedisArchives implements ArchiveStorage {
  private readonly key: string;

  constructor(
    private readonly redis: Redis,
    private readonly fence: Fence,
    prefix: string,
  ) {
    this.key = `${prefix}:archives`;
  }

  async get(pages: readonly string[]): Promise<Buffer[]> {
    const values = await this.redis.hmgetBuffer(this.key, ...pages).catch(ifWrongType([]));
    return values.flatMap((value) => (value ? [value] : []));
  }

  async put(page: string, archive: Buffer): Promise<void> {
    await this.fence.run(this.redis, DELETE_UNLESS_HASH, [this.key]);
    await this.fence.run(this.redis, PUT_FIELDS, [this.key], [0, page, archive]);
  }

  async remove(pages: readonly string[]): Promise<void> {
    for (const batch of batchesOf(pages)) await this.fence.run(this.redis, REMOVE_FIELDS, [this.key], batch);
  }

  list(): Promise<string[]> {
    return this.redis.hkeys(this.key).catch(ifWrongType([]));
  }
}
