import { SamovarError, messageOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { type Activation, type SigningKey, parseJson } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { ConditionVariable } from '../condition-variable';
import type { Link } from '../links/link';
import { type Message, decodeMessage } from '../protocol/messages';
import { trySend } from '../protocol/try-send';
import { FULL, isOutOfMemory, redisFailureOf } from '../redis/failure';
import { ArtifactRepository } from './artifact-repository';
import { Fleet } from './fleet';
import { Fenced, Lease } from './lease';
import { type Count, type OfferOptions, Offers } from './offers';
import { RedisReconciler } from './redis-reconciler';
import { RetiredAssetStore } from './retired-asset-store';
import { warnOfSeparateDatabases } from './separate-databases';
import type { ClusterState } from './state';
import { type Progress, type Votes, splitEdges } from './voting-round';

const ROLL_CALL_MILLIS = 500;
/**
 * The most that heartbeats can raise the sequence number. They are not signed, and a forged one must not use
 * up the numbers.
 */
const MAX_SEQUENCE_JUMP = 1_000_000;

export interface LeaderOptions {
  readonly link: Link;
  readonly key: SigningKey;
  readonly settings: Settings;
  readonly log: Log;
  /** Tells whether no other staging has taken the record. A lapsed lease is taken back only then. */
  readonly ownsRecord?: () => Promise<boolean>;
  /** Called, after logging, if another staging took the lease while this one was disconnected. */
  readonly onFenced?: (error: Fenced) => void;
}

/** The outcome of a commit, with the edges listed by name. */
export interface Delivery {
  /** False if Redis was unreachable. The activation is then written when Redis is back. */
  readonly isAnnounced: boolean;
  readonly switched: readonly string[];
  /** The edges that had not switched by the deadline. They catch up by themselves. */
  readonly behind: readonly string[];
}

/**
 * Staging's side of the protocol. A publish is `prepare`, then recording the state durably, then `commit`;
 * or `abort` if it cannot be recorded. The caller runs one publish at a time.
 */
export class Leader {
  readonly fleet: Fleet;
  readonly retiredAssets: RetiredAssetStore;

  private readonly link: Link;
  private readonly lease: Lease;
  private readonly reconciler: RedisReconciler;
  private readonly offers: Offers;
  private readonly changes = new ConditionVariable();
  private isLeading = false;
  private problem: string | null = null;
  private timer?: NodeJS.Timeout;
  private unlisten?: () => void;

  /**
   * Takes the lease over a connected link, and finds the edges. Call `restore` next.
   * @throws Fenced, or a SamovarError if Redis takes no writes
   */
  static async open(options: LeaderOptions): Promise<Leader> {
    const leader = new Leader(options);
    await leader.start().catch((cause: unknown) => {
      if (cause instanceof SamovarError) throw cause;
      const { problem, remedy } = redisFailureOf(cause);
      throw new SamovarError(`cannot take the cluster's lease in Redis: ${problem}`, { remedy, cause });
    });
    return leader;
  }

  private constructor(private readonly options: LeaderOptions) {
    const { link, key, settings, log } = options;
    this.link = link;
    this.retiredAssets = new RetiredAssetStore(link, key);
    this.fleet = new Fleet(settings);
    this.lease = new Lease(link, 2 * settings['cluster.timeout'], options.ownsRecord);
    this.reconciler = new RedisReconciler(
      link,
      key,
      this.lease,
      new ArtifactRepository(link, settings['cluster.retention']),
      log,
    );
    const { fleet, lease, reconciler } = this;
    this.offers = new Offers({
      ...options,
      fleet,
      lease,
      reconciler,
      wait: (...given) => this.wait(...given),
    });
  }

  /** The latest activation signed with staging's key. Edges follow it even if the record lacks it. */
  get activation(): Activation | null {
    return this.reconciler.latestActivation;
  }

  /** The sequence number of `activation`, or 0 before the first. */
  get sequence(): number {
    return this.reconciler.latestSequence;
  }

  /**
   * A number above that of every activation in the record, in Redis or at an edge, even one signed with a
   * lost key.
   */
  get nextSequence(): number {
    const claimed = this.fleet
      .all()
      .reduce((highest, { heartbeat }) => Math.max(highest, heartbeat.sequence), this.sequence);
    return Math.min(Math.ceil(claimed), this.sequence + MAX_SEQUENCE_JUMP) + 1;
  }

  /** Whether the recorded activation has been written to Redis, where the edges find it. */
  get isAnnounced(): boolean {
    return this.reconciler.isWritten;
  }

  /** Whether the cluster has been given a release that the record knows nothing of. */
  get isRecordBehind(): boolean {
    return this.reconciler.isRecordBehind || this.nextSequence > this.sequence + 1;
  }

  /**
   * Takes the last recorded state, if there is one. From then on the leader keeps Redis equal to the record.
   */
  async restore(state: ClusterState | null): Promise<void> {
    if (state) this.reconciler.adopt(state);
    else if (this.isRecordBehind) {
      this.options.log.warn(
        'the cluster has a release, but the data folder has none. Edges keep what they serve until the whole site is published.',
      );
    }
    this.fleet.noteActivation(this.sequence);
    this.isLeading = true;
    await this.attempt(this.reconciler.check());
  }

  /**
   * Has the edges fetch, verify and load a state, without serving it. A refused offer is withdrawn.
   * @throws SamovarError if Redis is away or another staging holds the lease; nothing has then changed
   */
  async prepare(state: ClusterState, options: OfferOptions = {}): Promise<Votes> {
    try {
      const votes = await this.offers.make(state, options);
      if (votes.refused.length > 0) await this.abort();
      else await this.renewLease();
      return votes;
    } catch (cause) {
      await this.abort();
      if (this.lease.loss) throw this.lease.loss;
      const problem = this.link.isConnected
        ? `Redis failed: ${messageOf(cause)}`
        : 'staging cannot reach Redis';
      throw new SamovarError(problem, {
        remedy: `Nothing was published. ${isOutOfMemory(cause) ? FULL.remedy : 'Try again once it is mended.'}`,
        cause,
      });
    }
  }

  /** Lets the edges and Redis drop what was offered. It never rejects. */
  async abort(): Promise<void> {
    await this.offers.withdraw();
    if (this.link.isConnected) await this.attempt(this.reconciler.check());
  }

  /**
   * Activates a state that has been recorded, and waits for the edges to switch. `prepare` may be skipped
   * when no refusal could change the decision, as in ending a canary.
   * @throws Fenced
   */
  async commit(state: ClusterState, onProgress?: Progress): Promise<Delivery> {
    const round = this.offers.take(state.sequence);
    const awaited = this.fleet
      .all()
      .filter((member) => (round ? round.hasAccepted(member.heartbeat.from) : this.fleet.isExpected(member)))
      .map(({ heartbeat }) => heartbeat.from);

    const committing = this.reconciler.commit(state);
    this.fleet.noteActivation(state.sequence);
    const failure = await this.attempt(committing);
    if (failure instanceof Fenced) throw failure;

    const isAnnounced = failure === null;
    if (isAnnounced) {
      const total = awaited.length;
      await this.wait(() => {
        while (awaited.length > 0 && !this.isBehind(awaited.at(-1)!, state.sequence)) awaited.pop();
        return [total - awaited.length, total];
      }, onProgress);
      void this.attempt(this.reconciler.prune());
    }
    const [switched, behind] = splitEdges(
      this.fleet.all(),
      ({ heartbeat }) => heartbeat.sequence >= state.sequence,
    );
    return { isAnnounced, switched, behind };
  }

  /** @throws Fenced if another staging has led since this one took the lease */
  renewLease(): Promise<void> {
    return this.reconciler.renewLease();
  }

  /** Gives up the lease. The link stays open. */
  async close(): Promise<void> {
    this.isLeading = false;
    clearInterval(this.timer);
    this.unlisten?.();
    await this.reconciler.whenIdle();
    await this.link.releaseLease().catch(() => undefined);
  }

  private async start(): Promise<void> {
    await this.lease.acquire();
    this.reconciler.observe(parseJson((await this.link.readState()) ?? ''));

    let rollCall = Promise.resolve(0);
    this.unlisten = this.link.listen({
      onMessage: (bytes) => this.receive(bytes),
      onConnect: () => {
        this.fleet.noteConnection();
        // A Redis that has restarted has lost the lease, without which nothing can be sent.
        rollCall = this.attempt(this.renewLease()).then(() =>
          trySend(this.lease, 'edge', { type: 'roll-call' }),
        );
        void this.attempt(this.reconciler.check());
      },
    });
    this.timer = setInterval(() => this.check(), this.options.settings['cluster.heartbeat']);
    const called = await rollCall;
    await this.changes.until(() => this.fleet.all().length >= called, ROLL_CALL_MILLIS);
  }

  private check(): void {
    if (!this.link.isConnected) return;
    if (this.reconciler.isIdle) void this.attempt(this.reconciler.check());
    // A long upload must not let a standby take over.
    else this.lease.extend().catch(() => undefined);
  }

  /**
   * Awaits work that the next periodic check would redo. Returns its error or null, and logs a repeated error
   * only once.
   */
  private async attempt(work: Promise<void>): Promise<unknown> {
    try {
      await work;
      this.problem = null;
      return null;
    } catch (error) {
      const problem = messageOf(error);
      if (problem !== this.problem && this.link.isConnected) {
        this.options.log.error(
          error instanceof Fenced ? problem : `cannot keep Redis up to date: ${problem}`,
        );
        if (error instanceof Fenced) this.options.onFenced?.(error);
        this.problem = problem;
      }
      return error;
    }
  }

  private async wait(count: Count, onProgress?: Progress): Promise<void> {
    let reported = -1;
    await this.changes.until(() => {
      const [done, total] = count();
      if (done !== reported) onProgress?.((reported = done), total);
      return done === total;
    }, this.options.settings['cluster.deadline']);
  }

  private isBehind(id: string, sequence: number): boolean {
    return (this.fleet.member(id)?.heartbeat.sequence ?? sequence) < sequence;
  }

  private receive(bytes: Buffer): void {
    const message = decodeMessage(bytes)?.message;
    switch (message?.type) {
      case 'heartbeat':
        this.receiveHeartbeat(message);
        break;
      case 'vote':
        this.offers.noteVote(message);
        break;
      case 'farewell':
        this.fleet.forget(message.from);
        this.offers.noteFarewell(message.from);
        break;
      case 'damage':
        void this.attempt(this.reconciler.repair(message.hashes));
        break;
    }
    this.changes.notify();
  }

  private receiveHeartbeat(heartbeat: Message<'heartbeat'>): void {
    const { from: id, isGreeting, proof, challenge } = heartbeat;
    warnOfSeparateDatabases(this.fleet, heartbeat, this.options.log);
    this.fleet.recordHeartbeat(heartbeat);
    if (heartbeat.packedTemplates === null && heartbeat.templates.length > 0)
      void trySend(this.lease, { id }, { type: 'pack-statistics' });
    if (proof !== null) this.reconciler.observe(proof);
    if (challenge !== null && this.isLeading)
      void trySend(this.lease, { id }, this.reconciler.confirm(challenge));
    if (isGreeting) this.offers.noteGreeting(id);
  }
}
