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
 * Compiles as BullMQ jobs. Only staging has the sources and a warm compiler, so it alone takes from
 * `compiles`; what each job is to do stays in its memory, and a job that it did not add does nothing.
 * Any worker may take from `shards`.
 */
export class RedisQueue implements CompileQueue {
  private readonly jobs: JobQueues;
  private readonly compiles: Queue<object>;
  private readonly dispatcher: Dispatcher;
  /** Keeps jobs apart even when one has had to start without Redis. */
  private readonly local = new LocalQueue();
  private readonly waiting = new Map<string, () => Promise<unknown>>();

  static async open(
    settings: Settings,
    signer: JobSigner,
    thread: CompileThread,
    log: Log,
  ): Promise<RedisQueue> {
    const queue = new RedisQueue(settings, signer, thread, log);
    await queue.discardLeftovers();
    queue.jobs.work('compiles', async ({ id = '' }) => void (await queue.start(id)));
    workOnShards(queue.jobs, signer, thread, log);
    return queue;
  }

  private constructor(
    settings: Settings,
    signer: JobSigner,
    thread: CompileThread,
    private readonly log: Log,
  ) {
    this.jobs = new JobQueues(settings, log);
    this.compiles = this.jobs.queue('compiles');
    this.dispatcher = new Dispatcher(this.jobs, signer, thread, log);
  }

  /** A job that is not running within a second is waiting behind one that is older. */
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

  share(names: readonly string[], onProgress: (done: number, total: number) => void): Promise<void> {
    return this.dispatcher.share(names, onProgress);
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

  /** A Redis that does not answer must not cost a scrape the metrics that say so. */
  private async countShards(): Promise<Record<string, number> | null> {
    if (!this.jobs.isConnected) return null;
    const counting = this.dispatcher.queue.getJobCounts('waiting', 'active').catch(() => null);
    return Promise.race([counting, sleep(COUNT_MS, null, { ref: false })]);
  }

  private async start(jobId: string): Promise<void> {
    const work = this.waiting.get(jobId);
    this.waiting.delete(jobId);
    await work?.();
  }

  /** Nobody is waiting for the jobs of a staging that was killed. */
  private async discardLeftovers(): Promise<void> {
    try {
      await this.jobs.whenConnected();
      await Promise.all(
        [this.compiles, this.dispatcher.queue].map((queue) => queue.obliterate({ force: true })),
      );
    } catch (error) {
      this.log.warn(`cannot clear the compile queue: ${messageOf(error)}`);
    }
  }
}
