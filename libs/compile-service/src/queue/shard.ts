import { messageOf } from '@samovar/common';
import { hashOf } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import type { Worker } from 'bullmq';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { CompileThread } from '../thread/compile-thread';
import type { JobQueues } from './job-queues';
import type { JobSigner, SignedMessage } from './job-signer';

/** One part of a large compile. Its JSON is the job format, which workers of other versions read too. */
export interface Shard {
  /** The hash of the site's compressed sources, which are in Redis. */
  readonly sources: string;
  readonly names: readonly string[];
}

/** What a signature covers besides the text. Job ids are never reused, so no job or result can be replayed. */
export const subjects = {
  job: (id: string): string => `job ${id}`,
  result: (id: string): string => `result of job ${id}`,
};

/** Starts a BullMQ worker that compiles shards for this cluster's staging. */
export function workOnShards(
  jobs: JobQueues,
  signer: JobSigner,
  thread: CompileThread,
  log: Log,
  beforeNewSources?: () => Promise<unknown>,
): Worker {
  const fetchSources = async (hash: string): Promise<Uint8Array> => {
    const bytes = await jobs.getSources(hash);
    if (!bytes || hashOf(bytes) !== hash)
      throw new Error("the job's sources are missing from Redis, or altered");
    await beforeNewSources?.();
    return promisify(gunzip)(bytes);
  };

  const worker = jobs.work('shards', async ({ id = '', data }): Promise<SignedMessage> => {
    const { sources, names } = JSON.parse(signer.verify(subjects.job(id), data)) as Shard;
    log.debug(`compiling ${names.length} templates`, { job: id });
    const compiled = await thread.compileShard(names, sources, () => fetchSources(sources));
    return signer.sign(subjects.result(id), compiled);
  });
  return worker.on('failed', (_job, error) => log.warn(`a share of a compile failed: ${messageOf(error)}`));
}
