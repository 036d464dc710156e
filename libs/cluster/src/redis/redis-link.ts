import { SamovarError } from '@samovar/common';
import { type Settings, maskUrl } from '@samovar/config';
import type { Artifacts } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import type { Redis } from 'ioredis';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConditionVariable } from '../condition-variable';
import type {
  LeaseHolder,
  Link,
  LinkListener,
  PutOptions,
  Recipient,
  RedisMemory,
  Role,
} from '../links/link';
import { Connection } from './connection';
import { CLOSED, type RedisFailure, redisFailureOf } from './failure';
import { Fence } from './fence';
import { keyPrefixOf } from './options';
import { RedisArchives } from './redis-archives';
import { RedisArtifacts } from './redis-artifacts';
import { EXTEND_LEASE, HOLD_LEASE, INSPECT_LEASE, PUBLISH, RELEASE_LEASE, WRITE_STATE } from './scripts';
import { readInfo, readMemory, serverFailureOf } from './server';
import { ifWrongType } from './wrong-type';

/** A silent Redis must not hold up the status and the metrics that report it. */
const MEMORY_WAIT_MILLIS = 500;

type LeaseReply = [lease: string, remainingMillis: number];

export class RedisLink implements Link {
  readonly id: string = randomUUID();
  readonly cluster: string;
  readonly archives: RedisArchives;
  readonly retiredAssets: RedisArtifacts;
  /** Other connections of this process use it to write under this link's lease. */
  readonly fence: Fence;

  private readonly artifacts: RedisArtifacts;
  private readonly prefix: string;
  private readonly address: string;
  private readonly redis: Redis;
  private readonly listeners = new Set<LinkListener>();
  private readonly changes = new ConditionVariable();
  private isSubscribed = false;
  private reported: 'nothing' | 'up' | 'down' | 'closed' = 'nothing';

  /**
   * Starts connecting, and keeps at it for as long as the link is open.
   * @throws SamovarError if the settings are wrong
   */
  static async open(settings: Settings, role: Role, log: Log): Promise<RedisLink> {
    const [commands, messages] = await Promise.all([
      Connection.open(settings, role),
      Connection.open(settings, `${role}-messages`),
    ]);
    return new RedisLink(settings, role, log, commands, messages);
  }

  private constructor(
    private readonly settings: Settings,
    role: Role,
    private readonly log: Log,
    private readonly commands: Connection,
    private readonly messages: Connection,
  ) {
    this.cluster = settings['cluster.name'];
    this.prefix = keyPrefixOf(settings);
    this.address = maskUrl(settings['cluster.redis.url'] ?? '');
    this.redis = commands.redis;
    this.fence = new Fence(this.key('lease'), this.id);
    this.artifacts = new RedisArtifacts(this.redis, this.fence, this.prefix);
    this.retiredAssets = new RedisArtifacts(this.redis, this.fence, `${this.prefix}:retired`);
    this.archives = new RedisArchives(this.redis, this.fence, this.prefix);

    commands.redis.on('ready', () => this.updateStatus());
    commands.redis.on('close', () => this.updateStatus());
    commands.redis.on('error', () => this.updateStatus());
    messages.redis.on('ready', () => void this.subscribe(role));
    messages.redis.on('close', () => {
      this.isSubscribed = false;
      this.updateStatus();
    });
    messages.redis.on('messageBuffer', (_channel: Buffer, message: Buffer) => {
      for (const listener of this.listeners) listener.onMessage(message);
    });
  }

  get isConnected(): boolean {
    return this.commands.isReady && this.isSubscribed;
  }

  /**
   * Waits for the connection, for a node that cannot start without Redis. It logs no warning meanwhile, and
   * closes the link on failure.
   * @throws SamovarError if the link is not up within `cluster.timeout`
   */
  async whenConnected(): Promise<void> {
    if (this.reported === 'nothing') this.reported = 'down';
    await this.changes.until(
      () => this.isConnected || this.failure.isPermanent,
      this.settings['cluster.timeout'],
    );
    if (this.isConnected) return;
    const { problem, remedy } = this.failure;
    this.close();
    throw new SamovarError(`cannot connect to Redis at ${this.address}: ${problem}`, { remedy });
  }

  /**
   * Warns if Redis may evict keys when memory is short. Some hosted services hide the policy, and get no
   * warning.
   */
  async checkEvictionPolicy(): Promise<void> {
    const policy = (await readInfo(this.redis, 'memory')).get('maxmemory_policy') ?? 'noeviction';
    if (policy === 'noeviction') return;
    this.log.warn(
      `Redis has maxmemory-policy ${policy}, so it may drop releases, sessions and jobs. Set it to noeviction.`,
    );
  }

  close(): void {
    this.reported = 'closed';
    this.commands.close();
    this.messages.close();
  }

  listen(listener: LinkListener): () => void {
    this.listeners.add(listener);
    if (this.isConnected) listener.onConnect();
    return () => this.listeners.delete(listener);
  }

  send(to: Recipient, message: Buffer): Promise<number> {
    return this.redis.publish(this.channelOf(to), message);
  }

  async sendAsLeader(to: Recipient, message: Buffer): Promise<number> {
    return (await this.fence.run(this.redis, PUBLISH, [], [this.channelOf(to), message])) as number;
  }

  readState(): Promise<string | null> {
    return this.redis.get(this.key('state')).catch(ifWrongType(null));
  }

  async writeState(state: string): Promise<void> {
    await this.fence.run(this.redis, WRITE_STATE, [this.key('state')], [state]);
  }

  getArtifacts(hashes: readonly string[]): Promise<Artifacts> {
    return this.artifacts.get(hashes);
  }

  putArtifacts(artifacts: Artifacts, options?: PutOptions): Promise<void> {
    return this.artifacts.put(artifacts, options);
  }

  removeArtifacts(hashes: readonly string[]): Promise<void> {
    return this.artifacts.remove(hashes);
  }

  listArtifacts(): Promise<string[]> {
    return this.artifacts.list();
  }

  countArtifacts(): Promise<number> {
    return this.artifacts.count();
  }

  readMemory(): Promise<RedisMemory | null> {
    return Promise.race([readMemory(this.redis), sleep(MEMORY_WAIT_MILLIS, null, { ref: false })]);
  }

  async readLease(): Promise<LeaseHolder | null> {
    const reply = (await this.redis.eval(INSPECT_LEASE, 1, this.key('lease'))) as LeaseReply | null;
    const holder = reply && (await this.holderOf(reply));
    return holder?.isConnected ? holder : null;
  }

  async holdLease(name: string, millis: number, term = 0): Promise<number | LeaseHolder> {
    const keys = [this.key('lease'), this.key('term')];
    let displaced = this.id;
    for (;;) {
      const reply = await this.redis.eval(HOLD_LEASE, 2, ...keys, this.id, name, millis, displaced, term);
      if (typeof reply === 'number') return reply;
      const holder = await this.holderOf(reply as LeaseReply);
      if (holder.isConnected || displaced === holder.id) return holder;
      displaced = holder.id;
    }
  }

  async extendLease(millis: number): Promise<boolean> {
    return (await this.redis.eval(EXTEND_LEASE, 1, this.key('lease'), this.id, millis)) === 1;
  }

  async releaseLease(): Promise<void> {
    await this.redis.eval(RELEASE_LEASE, 1, this.key('lease'), this.id);
  }

  private get failure(): RedisFailure {
    return this.commands.failure ?? this.messages.failure ?? CLOSED;
  }

  /** A killed process loses its subscription at once, so nobody need wait for its lease to expire. */
  private async holderOf([lease, remainingMillis]: LeaseReply): Promise<
    LeaseHolder & { id: string; isConnected: boolean }
  > {
    const [, id = '', name = ''] = /^([\w-]*) ?(.*)/.exec(lease) ?? [];
    const [, subscribers] = (await this.redis.pubsub('NUMSUB', this.channelOf({ id }))) as [string, number];
    return { id, name, remainingMillis, isConnected: subscribers > 0 };
  }

  private key(name: 'state' | 'lease' | 'term'): string {
    return `${this.prefix}:${name}`;
  }

  /** Redis shares channels between its databases, so the database number is part of a channel's name. */
  private channelOf(to: Recipient): string {
    return `${this.prefix}:${this.redis.options.db}:${typeof to === 'string' ? to : `node:${to.id}`}`;
  }

  private async subscribe(role: Role): Promise<void> {
    try {
      const unusable = await serverFailureOf(this.messages.redis);
      if (unusable) {
        this.messages.failure = unusable;
        return this.updateStatus();
      }
      await this.messages.redis.subscribe(this.channelOf(role), this.channelOf({ id: this.id }));
      this.isSubscribed = true;
    } catch (error) {
      this.messages.failure = redisFailureOf(error);
      if (this.messages.isReady) this.messages.redis.disconnect(true);
    }
    this.updateStatus();
  }

  private updateStatus(): void {
    const before = this.reported;
    if (before === 'closed') return;
    this.reported = this.isConnected ? 'up' : this.isStillConnecting(before) ? 'nothing' : 'down';

    if (this.reported === 'down' && before !== 'down') {
      const { problem, remedy } = this.failure;
      const advice = before === 'nothing' ? ` ${remedy}` : '';
      this.log.warn(`no connection to Redis at ${this.address}: ${problem}. It keeps trying.${advice}`);
    } else if (this.reported === 'up' && before !== 'up') {
      this.log.info(`connected to Redis at ${this.address}`);
      for (const listener of this.listeners) listener.onConnect();
    }
    this.changes.notify();
  }

  private isStillConnecting(reported: string): boolean {
    return reported === 'nothing' && this.commands.failure === null && this.messages.failure === null;
  }
}
