import { messageOf } from '@samovar/common';
import { hashOf } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import type { Job, Queue } from 'bullmq';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import type { OnProgress, ShardResult, TemplateBatch } from '../thread/requests';
import type { Distributor } from './compile-queue';
import type { JobQueues } from './job-queues';
import type { JobSigner, SignedMessage } from './job-signer';
import { type Shard, subjects } from './shard';

/** Each worker gets several shards, so that a slow worker takes fewer and a killed one loses little. */
const SHARDS_PER_WORKER = 4;
const MAX_SHARD_SIZE = 250;
const POLL_MS = 50;
/** If no shard finishes for this long, staging compiles the rest itself. */
const STALL_TIMEOUT_MS = 30_000;
const SOURCES_TTL_MS = 3_600_000;

/** Divides a large compile among the workers, of which staging is one, and gathers what they return. */
export class Dispatcher implements Distributor {
  readonly minTemplates = 100;
  readonly queue: Queue<SignedMessage>;

  constructor(
    private readonly jobs: JobQueues,
    private readonly signer: JobSigner,
    private readonly log: Log,
  ) {
    this.queue = jobs.queue('shards');
  }

  async distribute(batch: TemplateBatch, onProgress: OnProgress): Promise<ShardResult[]> {
    const results: ShardResult[] = [];
    if (!this.jobs.isConnected) return results;
    try {
      const workers = await this.queue.getWorkersCount();
      if (workers > 1) await this.dispatch(batch, workers, results, onProgress);
    } catch (error) {
      this.log.warn(`staging finishes this compile by itself: ${messageOf(error)}`);
    }
    return results;
  }

  /** Adds to `results` as shards finish, so that a later failure does not waste them. */
  private async dispatch(
    batch: TemplateBatch,
    workers: number,
    results: ShardResult[],
    onProgress: OnProgress,
  ): Promise<void> {
    const { names } = batch;
    const bytes = await promisify(gzip)(batch.sources, { level: constants.Z_BEST_SPEED });
    const sources = hashOf(bytes);
    const size = Math.min(MAX_SHARD_SIZE, Math.ceil(names.length / (workers * SHARDS_PER_WORKER)));
    const shards = new Map<string, Shard>();
    for (let at = 0; at < names.length; at += size)
      shards.set(randomUUID(), { sources, names: names.slice(at, at + size) });

    this.log.info(`sharing ${names.length} templates among ${workers} workers, in ${shards.size} jobs`);
    await this.jobs.putSources(sources, bytes, SOURCES_TTL_MS);
    try {
      await this.queue.addBulk(
        [...shards].map(([jobId, shard]) => ({
          name: 'shard',
          data: this.signer.sign(subjects.job(jobId), JSON.stringify(shard)),
          opts: { jobId },
        })),
      );
      await this.gather(shards, results, (left) => onProgress(names.length - left, names.length));
    } finally {
      await this.queue.obliterate({ force: true });
      await this.jobs.removeSources(sources);
    }
  }

  private async gather(
    unfinished: Map<string, Shard>,
    results: ShardResult[],
    onLeft: (templates: number) => void,
  ): Promise<void> {
    let deadline = performance.now() + STALL_TIMEOUT_MS;
    while (unfinished.size > 0) {
      if (performance.now() > deadline) throw new Error('the workers have stopped making progress');
      await sleep(POLL_MS);
      const polled = await Promise.all(
        [...unfinished.keys()].map(async (id) => [id, await this.queue.getJob(id)] as const),
      );
      for (const [id, job] of polled) {
        if (!job) throw new Error('Redis has lost a job');
        if (!job.finishedOn) continue;
        results.push(...this.resultOf(id, job));
        unfinished.delete(id);
        deadline = performance.now() + STALL_TIMEOUT_MS;
        onLeft([...unfinished.values()].reduce((sum, { names }) => sum + names.length, 0));
      }
    }
  }

  /** Gives nothing for a job that failed or whose signature is wrong. */
  private resultOf(id: string, { returnvalue, failedReason }: Job): ShardResult[] {
    try {
      if (!returnvalue) throw new Error(failedReason);
      return [this.signer.verify(subjects.result(id), returnvalue)];
    } catch (error) {
      this.log.warn(`a worker's share is compiled again by staging: ${messageOf(error)}`);
      return [];
    }
  }
}
