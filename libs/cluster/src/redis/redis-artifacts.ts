import { type Artifacts, asBuffer, detach } from '@samovar/release';
import type { Redis } from 'ioredis';
import { randomUUID } from 'node:crypto';
import type { PutOptions } from '../links/link';
import { batchesOf } from './batches';
import type { Fence } from './fence';
import {
  DELETE_UNLESS_HASH,
  FINISH_UPLOAD,
  MEASURE_ARTIFACTS,
  PUT_FIELDS,
  REMOVE,
  REMOVE_FIELDS,
  WRITE_SLICE,
} from './scripts';
import { ifWrongType } from './wrong-type';

/**
 * Redis says nothing while it receives a command, and a silent connection is dropped after `cluster.timeout`.
 * Uploads are therefore sent in commands of about this size, each of which gets an answer.
 */
const SLICE_BYTES = 256 * 1024;
const READ_BYTES = 1 << 20;
/** Sending several slices before the first is answered keeps a distant Redis's line busy. */
const SLICES_AT_ONCE = 8;
/** An upload that was cut off leaves Redis after this long. */
const UPLOAD_EXPIRY_MILLIS = 120_000;
/**
 * Redis cannot read part of a hash's field. A larger artifact than this is therefore also kept as a string, so
 * that neither Redis nor an edge handles it in one piece. The field stays for edges of 0.1.0.
 */
const LARGE_BYTES = 16 << 20;

/** The artifacts in Redis, which are the fields of one hash. */
export class RedisArtifacts {
  private readonly key: string;

  constructor(
    private readonly redis: Redis,
    private readonly fence: Fence,
    private readonly prefix: string,
  ) {
    this.key = `${prefix}:artifacts`;
  }

  async get(hashes: readonly string[]): Promise<Artifacts> {
    const found = new Map<string, Uint8Array>();
    for (const group of batchesOf(hashes)) {
      // Redis builds each reply in memory, and every edge asks at once. The sizes are read first to keep each
      // reply small.
      const sizes = (await this.redis.eval(MEASURE_ARTIFACTS, 1, this.key, ...group)) as number[];
      const fields: [hash: string, size: number][] = [];
      for (const [index, hash] of group.entries()) {
        const size = sizes[index]!;
        const bytes = size > LARGE_BYTES && (await this.getInSlices(hash, size));
        if (bytes) found.set(hash, bytes);
        else fields.push([hash, size]);
      }
      for (const batch of batchesOf(fields, READ_BYTES, ([, size]) => size)) {
        const values = await this.redis
          .hmgetBuffer(this.key, ...batch.map(([hash]) => hash))
          .catch(ifWrongType([]));
        // Each value is a slice of a socket buffer, and keeps that whole buffer alive. Values from a small
        // reply are therefore copied. Those from a large reply fill their buffer, so copying them would only
        // make garbage.
        const isLarge = batch.reduce((sum, [, size]) => sum + size, 0) >= READ_BYTES / 4;
        values.forEach(
          (bytes, index) => bytes && found.set(batch[index]![0], isLarge ? bytes : detach(bytes)),
        );
      }
    }
    return found;
  }

  async put(artifacts: Artifacts, { evenIfFull = false }: PutOptions = {}): Promise<void> {
    if (artifacts.size > 0) await this.fence.run(this.redis, DELETE_UNLESS_HASH, [this.key]);
    const small = [...artifacts].filter(([, bytes]) => bytes.length <= SLICE_BYTES);
    for (const batch of batchesOf(small, SLICE_BYTES, ([, bytes]) => bytes.length)) {
      const fields = batch.flatMap(([hash, bytes]) => [hash, asBuffer(bytes)]);
      await this.fence.run(this.redis, PUT_FIELDS, [this.key], [+evenIfFull, ...fields]);
    }
    for (const [hash, bytes] of artifacts)
      if (bytes.length > SLICE_BYTES) await this.putInSlices(hash, asBuffer(bytes), evenIfFull);
  }

  async remove(hashes: readonly string[]): Promise<void> {
    for (const batch of batchesOf(hashes)) {
      const copies = batch.map((hash) => this.largeKey(hash));
      await this.fence.run(this.redis, REMOVE_FIELDS, [this.key, ...copies], batch);
    }
  }

  list(): Promise<string[]> {
    return this.redis.hkeys(this.key).catch(ifWrongType([]));
  }

  count(): Promise<number> {
    return this.redis.hlen(this.key).catch(ifWrongType(0));
  }

  /** Gives null if there is no string of that size, as when a staging of 0.1.0 stored the artifact. */
  private async getInSlices(hash: string, size: number): Promise<Buffer | null> {
    const key = this.largeKey(hash);
    if ((await this.redis.strlen(key).catch(ifWrongType(0))) !== size) return null;
    const bytes = Buffer.alloc(size);
    await inSlices(size, async (start, end) => {
      bytes.set(await this.redis.getrangeBuffer(key, start, end - 1), start);
    });
    return bytes;
  }

  /** The slices are gathered under a key of their own, so that no edge sees a part of the artifact. */
  private async putInSlices(hash: string, bytes: Buffer, evenIfFull: boolean): Promise<void> {
    const upload = `${this.prefix}:upload:${randomUUID()}`;
    const write = (start: number, end: number): Promise<unknown> =>
      this.fence.run(
        this.redis,
        WRITE_SLICE,
        [upload, this.key],
        [start, bytes.subarray(start, end), UPLOAD_EXPIRY_MILLIS, +evenIfFull],
      );
    try {
      // Writing the last byte first makes Redis allocate the string once.
      await write(bytes.length - 1, bytes.length);
      await inSlices(bytes.length, write);
      const keys = [upload, this.key, this.largeKey(hash)];
      await this.fence.run(this.redis, FINISH_UPLOAD, keys, [hash, +(bytes.length > LARGE_BYTES)]);
    } catch (error) {
      await this.fence.run(this.redis, REMOVE, [upload]).catch(() => undefined);
      throw error;
    }
  }

  private largeKey(hash: string): string {
    return `${this.prefix}:large:${hash}`;
  }
}

async function inSlices(size: number, move: (start: number, end: number) => Promise<unknown>): Promise<void> {
  const starts = Array.from({ length: Math.ceil(size / SLICE_BYTES) }, (_, index) => index * SLICE_BYTES);
  for (const batch of batchesOf(starts, SLICES_AT_ONCE))
    await Promise.all(batch.map((start) => move(start, Math.min(size, start + SLICE_BYTES))));
}
