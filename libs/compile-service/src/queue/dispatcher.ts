import { messageOf } from '@samovar/common';
import { hashOf } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import type { Job, Queue } from 'bullmq';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import type { CompileThread } from '../thread/compile-thread';
import type { JobQueues } from './job-queues';
import type { JobSigner, SignedMessage } from './job-signer';
import { type Shard, subjects } from './shard';

/** Fewer are compiled sooner than they could be sent anywhere. */
const LEAST_TO_SHARE = 100;
/** Several shards each, so that a slow worker ends up with fewer and a killed one loses little. */
const SHARDS_PER_WORKER = 4;
const LARGEST_SHARD = 250;
const POLL_MS = 50;
/** With no shard finished for this long, staging does the rest itself. */
const PATIENCE_MS = 30_000;
const LONGEST_COMPILE_MS = 3_600_000;

type OnProgress = (done: number, total: number) => void;

/** Divides a large compile among the workers, of which staging is one, and gathers what they return. */
export class Dispatcher {
  readonly queue: Queue<SignedMessage>;

  constructor(
    private readonly jobs: JobQueues,
    private readonly signer: JobSigner,
    private readonly thread: CompileThread,
    private readonly log: Log,
  ) {
    this.queue = jobs.queue('shards');
  }

  async share(names: readonly string[], onProgress: OnProgress): Promise<void> {
    if (names.length < LEAST_TO_SHARE || !this.jobs.isConnected) return;
    try {
      const workers = await this.queue.getWorkersCount();
      if (workers > 1) await this.dispatch(names, workers, onProgress);
    } catch (error) {
      this.log.warn(`staging finishes this compile by itself: ${messageOf(error)}`);
    }
  }

  private async dispatch(names: readonly string[], workers: number, onProgress: OnProgress): Promise<void> {
    const bytes = await promisify(gzip)(await this.thread.call('share'), { level: constants.Z_BEST_SPEED });
    const sources = hashOf(bytes);
    const size = Math.min(LARGEST_SHARD, Math.ceil(names.length / (workers * SHARDS_PER_WORKER)));
    const shards = new Map<string, Shard>();
    for (let at = 0; at < names.length; at += size)
      shards.set(randomUUID(), { sources, names: names.slice(at, at + size) });

    this.log.info(`sharing ${names.length} templates among ${workers} workers, in ${shards.size} jobs`);
    await this.jobs.putSources(sources, bytes, LONGEST_COMPILE_MS);
    try {
      await this.queue.addBulk(
        [...shards].map(([jobId, shard]) => ({
          name: 'shard',
          data: this.signer.sign(subjects.job(jobId), JSON.stringify(shard)),
          opts: { jobId },
        })),
      );
      await this.gather(shards, (left) => onProgress(names.length - left, names.length));
    } finally {
      await this.queue.obliterate({ force: true });
      await this.jobs.removeSources(sources);
    }
  }

  private async gather(unfinished: Map<string, Shard>, onLeft: (templates: number) => void): Promise<void> {
    let deadline = performance.now() + PATIENCE_MS;
    while (unfinished.size > 0) {
      if (performance.now() > deadline) throw new Error('the workers have stopped making progress');
      await sleep(POLL_MS);
      const polled = await Promise.all(
        [...unfinished.keys()].map(async (id) => [id, await this.queue.getJob(id)] as const),
      );
      for (const [id, job] of polled) {
        if (!job) throw new Error('Redis has lost a job');
        if (!job.finishedOn) continue;
        await this.adopt(id, job);
        unfinished.delete(id);
        deadline = performance.now() + PATIENCE_MS;
        onLeft([...unfinished.values()].reduce((sum, { names }) => sum + names.length, 0));
      }
    }
  }

  private async adopt(id: string, { returnvalue, failedReason }: Job): Promise<void> {
    try {
      if (!returnvalue) throw new Error(failedReason);
      await this.thread.call('adopt', this.signer.verify(subjects.result(id), returnvalue));
    } catch (error) {
      this.log.warn(`a worker's share is compiled again by staging: ${messageOf(error)}`);
    }
  }
}
