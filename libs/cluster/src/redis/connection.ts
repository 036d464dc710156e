import { type Settings, codeOf } from '@samovar/config';
import type { Redis } from 'ioredis';
import { redisOptionsOf } from './options';

/**
 * A connection that fails fast and comes back by itself. Nothing is queued while it is down, and it is
 * pinged, because a connection that has gone silent otherwise looks alive for many minutes.
 */
export class Connection {
  /** Why it last failed. */
  problem: string | null = null;
  private readonly pinger: NodeJS.Timeout;

  /** Starts connecting, and does not wait. */
  static async open(settings: Settings, purpose: string): Promise<Connection> {
    const options = redisOptionsOf(settings);
    const { Redis } = await import('ioredis');
    const redis = new Redis({
      ...options,
      connectionName: `samovar-${purpose}`,
      socketTimeout: settings['cluster.timeout'],
      disconnectTimeout: 200,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      autoResubscribe: false,
    });
    return new Connection(redis, settings['cluster.heartbeat']);
  }

  private constructor(
    readonly redis: Redis,
    pingMillis: number,
  ) {
    redis.on('error', (error: Error) => (this.problem = describe(error)));
    redis.on('ready', () => (this.problem = null));
    this.pinger = setInterval(() => void redis.ping().catch(() => undefined), pingMillis).unref();
  }

  get isReady(): boolean {
    return this.redis.status === 'ready';
  }

  close(): void {
    clearInterval(this.pinger);
    this.redis.disconnect();
  }
}

function describe(error: Error): string {
  if (codeOf(error) === 'ECONNREFUSED') return 'nothing is listening there';
  if (error.message.startsWith('Socket timeout')) return 'it does not answer';
  if (error.message.startsWith('NOAUTH')) return 'it needs a password';
  if (error.message.startsWith('WRONGPASS')) return 'the password is wrong';
  return error.message || (codeOf(error) ?? error.name);
}
