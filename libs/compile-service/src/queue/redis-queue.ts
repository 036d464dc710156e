import type { Fence } from '@samovar/cluster';
import { messageOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import type { Queue } from 'bullmq';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CompileThread } from '../thread/compile-thread';
import { JobQueues } from './job-queues';
import type { CompileQueue, QueueDepth } from './compile-queue';
import { Dispatcher } from './dispatcher';
import { LocalQueue } from './local-queue';
import type { JobSigner } from './job-signer';
import { workOnShards } from './shard';

/** How long a job may go undelivered while nothing else runs, before Redis is taken to have lost it. */
const OVERDUE_MS = 1000;
const COUNT_MS = 500;

/**
 * Runs compiles as BullMQ jobs. Only staging has the sources and a warm compiler, so it alone takes from
 * `compiles`; what each job is to do stays in its memory, and a job that it did not add does nothing.
 * Any worker may take from `shards`.
 */
export class RedisQueue implements CompileQueue {
  readonly distributor: Dispatcher;

  private readonly jobs: JobQueues;
  private readonly compiles: Queue<object>;
  /** Every job runs through this queue, so that one which had to start without Redis overlaps no other. */
  private readonly local = new LocalQueue();
  private readonly waiting = new Map<string, () => Promise<unknown>>();

  static async open(
    settings: Settings,
    fence: Fence,
    signer: JobSigner,
    thread: CompileThread,
    log: Log,
  ): Promise<RedisQueue> {
    const queue = new RedisQueue(settings, fence, signer, log);
    await queue.discardLeftovers();
    queue.jobs.work('compiles', async ({ id = '' }) => void (await queue.start(id)));
    workOnShards(queue.jobs, signer, thread, log);
    return queue;
  }

  private constructor(
    settings: Settings,
    fence: Fence,
    signer: JobSigner,
    private readonly log: Log,
  ) {
    this.jobs = new JobQueues(settings, log, fence);
    this.compiles = this.jobs.queue('compiles');
    this.distributor = new Dispatcher(this.jobs, signer, log);
  }

  /** Jobs still in Redis are ignored: each starts within a second unless an older one is running. */
  get oldestMillis(): number {
    return this.local.oldestMillis;
  }

  run<T>(work: () => Promise<T>): Promise<T> {
    if (!this.jobs.isConnected) return this.local.run(work);
    const jobId = randomUUID();
    return new Promise((resolve, reject) => {
      const watchdog = setInterval(async () => {
        if ((await this.local.depth()).active === 0) void this.start(jobId);
      }, OVERDUE_MS);
      this.waiting.set(jobId, () => {
        clearInterval(watchdog);
        return this.local.run(work).then(resolve, reject);
      });
      this.compiles
        .add('compile', {}, { jobId, removeOnComplete: true, removeOnFail: true })
        .catch(() => this.start(jobId));
    });
  }

  async depth(): Promise<QueueDepth> {
    const { waiting, active } = await this.local.depth();
    const shards = await this.countShards();
    return {
      waiting: this.waiting.size + waiting + (shards?.waiting ?? 0),
      active: active + (shards?.active ?? 0),
    };
  }

  close(): Promise<void> {
    return this.jobs.close();
  }

  /** Gives up quickly, so that a silent Redis does not hold up the metrics that report it. */
  private async countShards(): Promise<Record<string, number> | null> {
    if (!this.jobs.isConnected) return null;
    const counting = this.distributor.queue.getJobCounts('waiting', 'active').catch(() => null);
    return Promise.race([counting, sleep(COUNT_MS, null, { ref: false })]);
  }

  private async start(jobId: string): Promise<void> {
    const work = this.waiting.get(jobId);
    this.waiting.delete(jobId);
    await work?.();
  }

  /** Removes the jobs that a killed staging left behind, since nobody is waiting for them. */
  private async discardLeftovers(): Promise<void> {
    try {
      await this.jobs.whenConnected();
      await Promise.all(
        [this.compiles, this.distributor.queue].map((queue) => queue.obliterate({ force: true })),
      );
    } catch (error) {
      this.log.warn(`cannot clear the compile queue: ${messageOf(error)}`);
    }
  }
}
