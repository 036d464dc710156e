import { SamovarError, messageOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { type Activation, type SigningKey, parseJson, signActivation, sizeOf } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { randomUUID } from 'node:crypto';
import type { Link } from '../links/link';
import { type Message, decodeMessage, encodeMessage } from '../protocol/messages';
import { post } from '../protocol/post';
import { Watch } from '../watch';
import { Depot } from './depot';
import { Fleet } from './fleet';
import { Keeper } from './keeper';
import { Fenced, Lease } from './lease';
import { type Progress, Round, type Votes, splitEdges } from './round';
import { type ClusterState, activationOf } from './state';

/** Redis copies a message for every edge, and drops a subscriber that lets too much pile up. */
const INLINE_BYTES = 128 * 1024;
const ROLL_CALL_MILLIS = 500;
/** The root of the manifest, its pages, and the contents. Damage to one level hides that to the next. */
const RELEASE_LEVELS = 3;
/** Heartbeats are not signed, and a forged one must not use up the sequence numbers. */
const LONGEST_LEAP = 1_000_000;

export interface LeaderOptions {
  readonly link: Link;
  readonly key: SigningKey;
  readonly settings: Settings;
  readonly log: Log;
  /** Another staging took the lease while this one was cut off. It is already logged. */
  readonly onFenced?: (error: Fenced) => void;
}

/** Edges by name. */
export interface Delivery {
  /** If not, Redis went away, and is told when it is back. */
  readonly isAnnounced: boolean;
  readonly switched: readonly string[];
  /** They had not switched in time, and will catch up by themselves. */
  readonly behind: readonly string[];
}

/**
 * Staging's side of the protocol. A publish is `prepare`, then recording the state durably, then `commit`;
 * or `abort` if it cannot be recorded. The caller runs one publish at a time.
 */
export class Leader {
  readonly fleet: Fleet;

  private readonly link: Link;
  private readonly lease: Lease;
  private readonly keeper: Keeper;
  private readonly changes = new Watch();
  private round: Round | null = null;
  private isVoting = false;
  private isLeading = false;
  private problem: string | null = null;
  private timer?: NodeJS.Timeout;
  private unlisten?: () => void;

  /**
   * Takes the lease over a connected link, and finds the edges. Call `restore` next.
   * @throws Fenced
   */
  static async open(options: LeaderOptions): Promise<Leader> {
    const leader = new Leader(options);
    await leader.start();
    return leader;
  }

  private constructor(private readonly options: LeaderOptions) {
    const { link, key, settings, log } = options;
    this.link = link;
    this.fleet = new Fleet(settings);
    this.lease = new Lease(link, 2 * settings['cluster.timeout']);
    this.keeper = new Keeper(link, key, this.lease, new Depot(link, settings['cluster.retention']), log);
  }

  /** The latest that has our signature, which is what edges follow even if the record lacks it. */
  get activation(): Activation | null {
    return this.keeper.latestActivation;
  }

  /** Of that activation; 0 before the first. */
  get sequence(): number {
    return this.keeper.latestSequence;
  }

  /** Above that of every activation in the record, in Redis, or at an edge, even one signed with a lost key. */
  get nextSequence(): number {
    const claimed = this.fleet
      .all()
      .reduce((highest, { beat }) => Math.max(highest, beat.sequence), this.sequence);
    return Math.min(Math.ceil(claimed), this.sequence + LONGEST_LEAP) + 1;
  }

  /** Whether the cluster has been given a release that the record knows nothing of. */
  get isRecordBehind(): boolean {
    return this.keeper.isRecordBehind || this.nextSequence > this.sequence + 1;
  }

  /** Gives it the last state recorded, if any. From then on it keeps Redis equal to the record by itself. */
  async restore(state: ClusterState | null): Promise<void> {
    if (state) this.keeper.adopt(state);
    else if (this.isRecordBehind) {
      this.options.log.warn(
        'the cluster has a release, but the data folder has none. Edges keep what they serve until the whole site is published.',
      );
    }
    this.fleet.noteActivation(this.sequence);
    this.isLeading = true;
    await this.attempt(this.keeper.check());
  }

  /**
   * Has the edges fetch, verify and load a state, without serving it. A refused offer is withdrawn.
   * @throws SamovarError if Redis is away or another staging holds the lease; nothing has then changed
   */
  async prepare(state: ClusterState, onProgress?: Progress): Promise<Votes> {
    try {
      let votes = await this.offer(state, onProgress);
      // Edges name the artifacts that they find damaged, and those have been stored again by now.
      for (let level = 0; level < RELEASE_LEVELS && isOnlyDamage(votes); level++)
        votes = await this.offer(state, onProgress);
      if (votes.refused.length > 0) await this.abort();
      else await this.lease.renew();
      return votes;
    } catch (cause) {
      await this.abort();
      if (cause instanceof Fenced) throw cause;
      const problem = this.link.isConnected
        ? `Redis failed: ${messageOf(cause)}`
        : 'staging cannot reach Redis';
      throw new SamovarError(problem, {
        remedy: 'Nothing was published: try again once it is mended.',
        cause,
      });
    }
  }

  /** Lets the edges drop what they were offered. It never rejects. */
  async abort(): Promise<void> {
    const { round } = this;
    this.round = null;
    this.keeper.forgetOffer();
    if (round) await post(this.link, 'edge', { type: 'withdrawal', round: round.id });
  }

  /**
   * Activates a state that has been recorded, and waits for the edges to switch. `prepare` may be skipped
   * when no refusal could change the decision, as in ending a canary.
   * @throws Fenced
   */
  async commit(state: ClusterState, onProgress?: Progress): Promise<Delivery> {
    const round = this.round?.sequence === state.sequence ? this.round : null;
    this.round = null;
    const awaited = this.fleet
      .all()
      .filter((member) => (round ? round.hasAccepted(member.beat.from) : this.fleet.isExpected(member)))
      .map(({ beat }) => beat.from);

    const committing = this.keeper.commit(state);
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
      void this.attempt(this.keeper.prune());
    }
    const [switched, behind] = splitEdges(this.fleet.all(), ({ beat }) => beat.sequence >= state.sequence);
    return { isAnnounced, switched, behind };
  }

  /** Gives up the lease. The link stays open. */
  async close(): Promise<void> {
    this.isLeading = false;
    clearInterval(this.timer);
    this.unlisten?.();
    await this.keeper.whenIdle();
    await this.link.releaseLease().catch(() => undefined);
  }

  private async start(): Promise<void> {
    await this.lease.acquire();
    this.keeper.witness(parseJson((await this.link.readState()) ?? ''));

    let rollCall = Promise.resolve(0);
    this.unlisten = this.link.listen({
      onMessage: (bytes) => this.receive(bytes),
      onConnect: () => {
        this.fleet.noteConnection();
        rollCall = post(this.link, 'edge', { type: 'roll-call' });
        this.check();
      },
    });
    this.timer = setInterval(() => this.check(), this.options.settings['cluster.heartbeat']);
    const called = await rollCall;
    await this.changes.until(() => this.fleet.all().length >= called, ROLL_CALL_MILLIS);
  }

  private check(): void {
    if (this.link.isConnected && this.keeper.isIdle) void this.attempt(this.keeper.check());
  }

  /** For work that the next check makes up for. Gives the failure, which is logged once. */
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

  private async offer(state: ClusterState, onProgress?: Progress): Promise<Votes> {
    const added = await this.keeper.stock(state);
    const id = randomUUID();
    const signed = signActivation(this.options.key, 'offer', activationOf(this.link.cluster, state));
    const message = encodeMessage(
      { type: 'offer', round: id, signed },
      sizeOf(added) <= INLINE_BYTES ? added : undefined,
    );
    const round = (this.round = new Round(id, state.sequence, message, this.fleet));
    this.isVoting = true;
    try {
      await this.link.send('edge', message);
      await this.wait(() => [round.answered, round.answered + round.pending], onProgress);
    } finally {
      this.isVoting = false;
    }
    return round.votes();
  }

  private async wait(count: () => [done: number, total: number], onProgress?: Progress): Promise<void> {
    let reported = -1;
    await this.changes.until(() => {
      const [done, total] = count();
      if (done !== reported) onProgress?.((reported = done), total);
      return done === total;
    }, this.options.settings['cluster.deadline']);
  }

  private isBehind(id: string, sequence: number): boolean {
    return (this.fleet.member(id)?.beat.sequence ?? sequence) < sequence;
  }

  private receive(bytes: Buffer): void {
    const message = decodeMessage(bytes)?.message;
    switch (message?.type) {
      case 'heartbeat':
        this.hear(message);
        break;
      case 'vote':
        if (this.isVoting && message.round === this.round?.id)
          this.round.record(message.from, message.refusal);
        break;
      case 'farewell':
        this.fleet.forget(message.from);
        this.round?.excuse(message.from);
        break;
      case 'damage':
        void this.attempt(this.keeper.mend(message.hashes));
        break;
    }
    this.changes.notify();
  }

  private hear(heartbeat: Message<'heartbeat'>): void {
    const { from: id, isGreeting, proof, challenge } = heartbeat;
    this.fleet.hear(heartbeat);
    if (proof !== null) this.keeper.witness(proof);
    if (challenge !== null && this.isLeading) void post(this.link, { id }, this.keeper.confirm(challenge));
    if (isGreeting && this.isVoting && this.round?.invite(id)) {
      void this.link.send({ id }, this.round.message).catch(() => undefined);
    }
  }
}

function isOnlyDamage({ refused }: Votes): boolean {
  return refused.length > 0 && refused.every(({ kind }) => kind === 'hash');
}
