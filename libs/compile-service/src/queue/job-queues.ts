import {
  type Fence,
  type RedisFailure,
  keyPrefixOf,
  redisFailureOf,
  redisOptionsOf,
  refuseMissingDatabase,
  serverFailureOf,
} from '@samovar/cluster';
import { SamovarError, messageOf } from '@samovar/common';
import { type Settings, maskUrl } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import { type Processor, Queue, Worker } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import { setTimeout as sleep } from 'node:timers/promises';

export type QueueName = 'compiles' | 'shards';

/** A short job lock is safe, because compiling runs on another thread and cannot delay its renewal. */
const LOCK_MS = 4000;
const STALL_CHECK_MS = 1000;
const CONNECT_POLL_MS = 5;
const CLOSE_MS = 500;

const PUT_SOURCES = `redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])`;
const REMOVE_SOURCES = `redis.call('UNLINK', KEYS[1])`;

/** A connection that always has an error listener. BullMQ removes its own when closing, and ioredis would then print each error. */
class QuietRedis extends Redis {
  constructor(options: Omit<RedisOptions, 'replyMapping'>) {
    super(options);
    refuseMissingDatabase(this);
  }

  override duplicate(override?: Partial<RedisOptions>): Redis {
    return new QuietRedis({ ...this.options, ...override });
  }
}

/** A cluster's BullMQ queues and workers, and the sources in Redis that their jobs refer to. */
export class JobQueues {
  private readonly prefix: string;
  /** The connection for adding jobs. It fails at once when Redis is down, whereas a worker's connection waits. */
  private readonly redis: Redis;
  private readonly queues: Queue[] = [];
  private readonly workers: Worker[] = [];
  private readonly workerConnections: Redis[] = [];
  private failure: RedisFailure = redisFailureOf(new Error('it does not answer'));

  /** @param fence given by staging, whose jobs must stop with its lease */
  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
    private readonly fence?: Fence,
  ) {
    this.prefix = `${keyPrefixOf(settings)}:jobs`;
    this.redis = new Redis({
      ...redisOptionsOf(settings),
      connectionName: 'samovar-jobs',
      commandTimeout: settings['cluster.timeout'],
      socketTimeout: settings['cluster.timeout'],
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
    });
    refuseMissingDatabase(this.redis);
    fence?.applyTo(this.redis);
    this.redis.on('error', this.noteError);
  }

  get isConnected(): boolean {
    return this.redis.status === 'ready';
  }

  /** @throws SamovarError if Redis cannot be reached within `cluster.timeout`, or cannot be used */
  async whenConnected(): Promise<void> {
    const deadline = performance.now() + this.settings['cluster.timeout'];
    while (!this.isConnected && performance.now() < deadline) await sleep(CONNECT_POLL_MS);
    const failure = this.isConnected ? await serverFailureOf(this.redis) : this.failure;
    if (!failure) return;
    const address = maskUrl(this.settings['cluster.redis.url'] ?? '');
    const { problem, remedy } = failure;
    throw new SamovarError(`cannot connect to Redis at ${address}: ${problem}`, { remedy });
  }

  queue<Data>(name: QueueName): Queue<Data> {
    const queue = new Queue(name, {
      connection: this.redis,
      prefix: this.prefix,
      // Staging checks the eviction policy itself, and says so once.
      skipVersionCheck: true,
      // That write is not a script, so it could not be fenced.
      skipMetasUpdate: true,
    });
    this.queues.push(queue.on('error', this.noteError));
    return queue as Queue<Data>;
  }

  work(name: QueueName, processor: Processor): Worker {
    const connection = new QuietRedis({ ...redisOptionsOf(this.settings), maxRetriesPerRequest: null });
    this.fence?.applyTo(connection);
    this.workerConnections.push(connection);
    const worker = new Worker(name, processor, {
      connection,
      prefix: this.prefix,
      skipVersionCheck: true,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: 3,
      runRetryDelay: STALL_CHECK_MS,
    });
    this.workers.push(worker.on('error', this.noteError));
    return worker;
  }

  async putSources(hash: string, bytes: Buffer, lifeMillis: number): Promise<void> {
    await this.fence!.run(this.redis, PUT_SOURCES, [this.keyOf(hash)], [bytes, lifeMillis]);
  }

  getSources(hash: string): Promise<Buffer | null> {
    return this.redis.getBuffer(this.keyOf(hash));
  }

  async removeSources(hash: string): Promise<void> {
    await this.fence!.run(this.redis, REMOVE_SOURCES, [this.keyOf(hash)]);
  }

  /** Abandons any job under way. BullMQ finds it stalled and gives it to another worker. */
  async close(): Promise<void> {
    const closing = [
      ...this.workers.map((worker) => worker.close(true)),
      ...this.queues.map((queue) => queue.close()),
    ];
    // The wait is limited because, while Redis is down, BullMQ does not finish closing.
    await Promise.race([Promise.allSettled(closing), sleep(CLOSE_MS, undefined, { ref: false })]);
    for (const connection of [this.redis, ...this.workerConnections]) connection.disconnect();
  }

  private keyOf(hash: string): string {
    return `${this.prefix}:sources:${hash}`;
  }

  /** Logs only at debug level, because the cluster's own connection reports an outage. */
  private readonly noteError = (error: Error): void => {
    this.failure = redisFailureOf(error, this.failure);
    this.log.debug(`the compile queue: ${messageOf(error)}`);
  };
}
