import type { Settings } from '@samovar/config';
import type { SessionStore } from '@samovar/sdk';
import { Connection } from './connection';
import { keyPrefixOf } from './options';

const LOAD = `
  if redis.call('PEXPIRE', KEYS[1], ARGV[1]) == 0 then return false end
  return redis.call('HGETALL', KEYS[1])
`;

/** A full Redis judges a script by its first write, and would let one that began with DEL pass `maxmemory`. */
const CREATE = `
  redis.call('SET', KEYS[1], '')
  redis.call('DEL', KEYS[1])
  for i = 2, #ARGV, 2 do redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
  redis.call('PEXPIRE', KEYS[1], ARGV[1])
`;

/** Fields are set before any is deleted: a hash that is empty for a moment loses its expiry. */
const UPDATE = `
  if redis.call('EXISTS', KEYS[1]) == 0 then return end
  local last = 1 + 2 * ARGV[1]
  for i = 2, last, 2 do redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
  for i = last + 1, #ARGV do redis.call('HDEL', KEYS[1], ARGV[i]) end
`;

const RENAME = `
  if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end
  redis.call('RENAME', KEYS[1], KEYS[2])
  return 1
`;

/**
 * Keeps each session in a Redis hash. It has its own connection, so that no request waits behind the download
 * of a release.
 */
export class RedisSessionStore implements SessionStore {
  /** Starts connecting, and does not wait. */
  static async open(settings: Settings): Promise<RedisSessionStore> {
    return new RedisSessionStore(
      await Connection.open(settings, 'sessions'),
      `${keyPrefixOf(settings)}:session:`,
    );
  }

  private constructor(
    private readonly connection: Connection,
    private readonly prefix: string,
  ) {}

  async load(key: string, ttlMillis: number): Promise<ReadonlyMap<string, string> | null> {
    const flat = (await this.run(LOAD, [key], [Math.ceil(ttlMillis)])) as string[] | null;
    if (flat === null) return null;
    const fields = new Map<string, string>();
    for (let i = 0; i < flat.length; i += 2) fields.set(flat[i]!, flat[i + 1]!);
    return fields;
  }

  async create(key: string, fields: ReadonlyMap<string, string>, ttlMillis: number): Promise<void> {
    await this.run(CREATE, [key], [Math.ceil(ttlMillis), ...[...fields].flat()]);
  }

  async update(key: string, changes: ReadonlyMap<string, string | null>): Promise<void> {
    const set = [...changes].filter((change): change is [string, string] => change[1] !== null);
    const deleted = [...changes.keys()].filter((name) => changes.get(name) === null);
    await this.run(UPDATE, [key], [set.length, ...set.flat(), ...deleted]);
  }

  async rename(key: string, newKey: string): Promise<boolean> {
    return (await this.run(RENAME, [key, newKey], [])) === 1;
  }

  async remove(key: string): Promise<void> {
    await this.connection.redis.del(this.prefix + key);
  }

  close(): void {
    this.connection.close();
  }

  private run(script: string, keys: readonly string[], args: readonly (string | number)[]): Promise<unknown> {
    return this.connection.redis.call('EVAL', [
      script,
      keys.length,
      ...keys.map((key) => this.prefix + key),
      ...args,
    ]);
  }
}
