import path from 'node:path';
import { Redis, type RedisOptions } from 'ioredis';
import { onCleanUp } from './cleanup';
import { folderWith } from './folders';
import { freePort } from './ports';
import { Running } from './processes';
import { findRedisServer } from './programs';

const program = findRedisServer();

/** A real Redis that keeps nothing on disk. */
export class RedisServer {
  process!: Running;

  constructor(
    readonly port: number,
    private readonly args: readonly string[],
  ) {}

  get url() {
    return `redis://127.0.0.1:${this.port}`;
  }

  /** After `kill` it comes back on the same port, empty. */
  async start() {
    this.process = new Running(program.command, this.args, { cwd: folderWith(), env: program.env });
    await this.process.waitFor(/Ready to accept connections|Sentinel ID is/);
    return this;
  }

  kill() {
    return this.process.stop('SIGKILL');
  }

  /** A connection that is closed when the test file ends. */
  client(options: Pick<RedisOptions, 'password' | 'tls' | 'db'> = {}) {
    const redis = new Redis({ ...options, host: '127.0.0.1', port: this.port, protocol: 2 });
    redis.on('error', () => {});
    onCleanUp(() => redis.disconnect());
    return redis;
  }
}

/** @param args further options of redis-server, or a function that is given the port and returns them */
export async function startRedis(args: readonly string[] | ((port: number) => readonly string[]) = []) {
  const port = await freePort();
  const own = typeof args === 'function' ? args(port) : args;
  return new RedisServer(port, ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', ...own]).start();
}

/** One Sentinel, a quorum by itself, that watches `master` under this name and fails over quickly. */
export async function startSentinel(name: string, master: RedisServer) {
  const port = await freePort();
  const lines = [
    `port ${port}`,
    'bind 127.0.0.1',
    `sentinel monitor ${name} 127.0.0.1 ${master.port} 1`,
    `sentinel down-after-milliseconds ${name} 1000`,
    `sentinel failover-timeout ${name} 3000`,
  ];
  const folder = folderWith({ 'sentinel.conf': lines.join('\n') });
  return new RedisServer(port, [path.join(folder, 'sentinel.conf'), '--sentinel']).start();
}
