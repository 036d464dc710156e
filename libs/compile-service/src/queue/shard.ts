import { messageOf } from '@samovar/common';
import { hashOf } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import type { Worker } from 'bullmq';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { CompileThread } from '../thread/compile-thread';
import type { Broker } from './broker';
import type { Seal, Sealed } from './seal';

/** A share of a large compile. */
export interface Shard {
  /** The hash of the site's compressed sources, which are in Redis. */
  readonly sources: string;
  readonly names: readonly string[];
}

/** Job ids are never reused, so neither half of a job can be replayed into another. */
export const subjects = {
  job: (id: string): string => `job ${id}`,
  result: (id: string): string => `result of job ${id}`,
};

/** Compiles shards as they come, for this cluster's staging. */
export function workOnShards(
  broker: Broker,
  seal: Seal,
  thread: CompileThread,
  log: Log,
  beforeNewSources?: () => Promise<unknown>,
): Worker {
  const fetchSources = async (hash: string): Promise<Uint8Array | undefined> => {
    if (await thread.call('hasShared', hash)) return undefined;
    const bytes = await broker.getSources(hash);
    if (!bytes || hashOf(bytes) !== hash)
      throw new Error("the job's sources are missing from Redis, or altered");
    await beforeNewSources?.();
    return promisify(gunzip)(bytes);
  };

  const worker = broker.work('shards', async ({ id = '', data }): Promise<Sealed> => {
    const { sources, names } = JSON.parse(seal.open(subjects.job(id), data)) as Shard;
    log.debug(`compiling ${names.length} templates`, { job: id });
    const compiled = await thread.call('compileShard', sources, names, await fetchSources(sources));
    return seal.close(subjects.result(id), compiled);
  });
  return worker.on('failed', (_job, error) => log.warn(`a share of a compile failed: ${messageOf(error)}`));
}
