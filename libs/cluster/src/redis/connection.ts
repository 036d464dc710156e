import type { Settings } from '@samovar/config';
import type { Redis } from 'ioredis';
import { redisOptionsOf } from './options';
import { type RedisFailure, NO_ANSWER, redisFailureOf } from './failure';
import { refuseMissingDatabase } from './server';

const PINGS_PER_TIMEOUT = 5;

/**
 * A connection that fails fast and comes back by itself. Nothing is queued while it is down, and it is
 * pinged, because a connection that has gone silent otherwise looks alive for many minutes.
 */
export class Connection {
  /** Why the connection last failed, or null once it is ready. */
  failure: RedisFailure | null = null;
  private readonly pinger: NodeJS.Timeout;
  private bytesRead = 0;
  private unanswered = 0;

  /** Starts connecting, and does not wait. */
  static async open(settings: Settings, purpose: string): Promise<Connection> {
    const options = redisOptionsOf(settings);
    const { Redis } = await import('ioredis');
    const redis = new Redis({
      ...options,
      connectionName: `samovar-${purpose}`,
      disconnectTimeout: 200,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      autoResubscribe: false,
    });
    return new Connection(redis, settings['cluster.timeout']);
  }

  private constructor(
    readonly redis: Redis,
    timeout: number,
  ) {
    refuseMissingDatabase(redis);
    redis.on('error', (error: Error) => (this.failure = redisFailureOf(error, this.failure)));
    redis.on('ready', () => (this.failure = null));
    redis.on('connect', () => (this.unanswered = 0));
    this.pinger = setInterval(() => this.ping(), timeout / PINGS_PER_TIMEOUT).unref();
  }

  get isReady(): boolean {
    return this.redis.status === 'ready';
  }

  close(): void {
    clearInterval(this.pinger);
    // A TLS socket that is ended during its handshake can fail twice, and ioredis listens only once.
    this.redis.stream?.on('error', () => {});
    this.redis.disconnect();
  }

  /**
   * Closes the connection after several unanswered pings. It counts pings instead of time, because a process
   * that was busy or paused runs its timers before it reads its sockets, and would mistake its own delay for
   * Redis's.
   */
  private ping(): void {
    const { status, stream } = this.redis;
    if (status !== 'connect' && status !== 'ready') return;
    this.unanswered = stream.bytesRead === this.bytesRead ? this.unanswered + 1 : 0;
    this.bytesRead = stream.bytesRead;
    if (this.unanswered < PINGS_PER_TIMEOUT) return void this.redis.ping().catch(() => undefined);
    this.failure = NO_ANSWER;
    stream.destroy();
  }
}
