import { SerialQueue } from '@samovar/common';
import {
  type Activation,
  type Artifacts,
  InvalidRelease,
  type Release,
  type SignedActivation,
  type SigningKey,
  parseJson,
  serveAlike,
  signActivation,
  verifyActivation,
} from '@samovar/release';
import type { Log } from '@samovar/sdk';
import type { Link } from '../links/link';
import type { Message } from '../protocol/messages';
import { post } from '../protocol/post';
import type { Depot } from './depot';
import type { Lease } from './lease';
import { type ClusterState, activationOf, releasesOf } from './state';

/** Keeps Redis equal to staging's record. Every write goes through here, one at a time. */
export class Keeper {
  /** What staging has recorded. */
  private state: ClusterState | null = null;

  private readonly serial = new SerialQueue();
  /** The latest activation that has our signature: the record's, unless the record is out of date. */
  private latest: SignedActivation | null = null;
  private recorded: SignedActivation | null = null;
  private readonly damaged = new Set<string>();
  private offered: readonly Release[] = [];
  private hasWarnedOf = 0;

  constructor(
    private readonly link: Link,
    private readonly key: SigningKey,
    private readonly lease: Lease,
    private readonly depot: Depot,
    private readonly log: Log,
  ) {}

  get latestActivation(): Activation | null {
    return this.latest?.activation ?? null;
  }

  get latestSequence(): number {
    return this.latestActivation?.sequence ?? 0;
  }

  /** Whether the cluster has had an activation from us that the record lacks. */
  get isRecordBehind(): boolean {
    return this.latest !== this.recorded;
  }

  get isIdle(): boolean {
    return this.serial.isIdle;
  }

  whenIdle(): Promise<void> {
    return this.serial.idle();
  }

  /** Takes note of an activation found in Redis or shown by an edge, if we did sign it. */
  witness(signed: unknown): void {
    try {
      const seen = verifyActivation(this.key.keyring, 'activation', this.link.cluster, signed);
      const { sequence } = seen.activation;
      const isRival =
        sequence === this.latestSequence && !serveAlike(seen.activation, this.latest!.activation);
      if (sequence > this.latestSequence || isRival) this.latest = seen;
    } catch (error) {
      if (!(error instanceof InvalidRelease)) throw error;
    }
  }

  /** Answers an edge's challenge. */
  confirm(nonce: string): Message<'confirmation'> {
    const signed = this.key.sign('confirmation', {
      cluster: this.link.cluster,
      nonce,
      sequence: this.latestSequence,
    });
    return { type: 'confirmation', signed, activation: this.latest?.signed ?? null };
  }

  /** From now on this is the truth, whether or not Redis can be told, unless the cluster is known to be past it. */
  adopt(state: ClusterState): void {
    const activation = activationOf(this.link.cluster, state);
    const witnessed = this.latest;
    this.state = state;
    this.latest = this.recorded = { activation, signed: signActivation(this.key, 'activation', activation) };
    if (witnessed) this.witness(witnessed.signed);
  }

  /** Stores what an offer needs, and gives what of that the edges will not have. */
  stock(state: ClusterState): Promise<Artifacts> {
    return this.serial.run(async () => {
      await this.lease.renew();
      this.offered = releasesOf(state);
      return this.depot.stock(this.offered, this.inForce);
    });
  }

  forgetOffer(): void {
    this.offered = [];
  }

  /** Adopts a state, writes it, and announces it. */
  commit(state: ClusterState): Promise<void> {
    const unstocked = releasesOf(state).filter((release) => !this.offered.includes(release));
    const before = this.inForce;
    this.adopt(state);
    this.offered = [];
    return this.serial.run(async () => {
      await this.depot.stock(unstocked, before);
      await this.write();
    });
  }

  prune(): Promise<void> {
    return this.serial.run(() => this.depot.prune(this.needed));
  }

  /** Stores again the artifacts that an edge found missing or altered: once, however many edges are waiting. */
  mend(hashes: readonly string[]): Promise<void> {
    for (const hash of hashes) this.damaged.add(hash);
    return this.serial.run(async () => {
      const wanted = [...this.damaged];
      this.damaged.clear();
      this.reportMending(await this.depot.mend(wanted, this.needed));
    });
  }

  /** Renews the lease, and puts right whatever Redis has lost or has had altered. */
  check(): Promise<void> {
    const { recorded } = this;
    return this.serial.run(async () => {
      await this.lease.renew();
      const stored = await this.link.readState();
      // A commit has come meanwhile, and its own write is next.
      if (recorded !== this.recorded) return;
      const isIntact = stored === JSON.stringify(recorded?.signed);
      if (!isIntact && stored !== null) this.witness(parseJson(stored));
      if (!this.state) return;
      if (this.isRecordBehind) return this.warnOfOldRecord(this.state.sequence);
      if (isIntact) return this.reportMending(await this.depot.inspect(this.needed));

      await this.depot.restock(this.needed);
      await this.write();
      const problem = stored === null ? 'had no activation' : 'had another activation';
      this.log.warn(
        `Redis ${problem}, so release ${this.state.live.id} was restored to it from the data folder`,
      );
    });
  }

  /** What the edges and Redis can be taken to have. */
  private get inForce(): Release[] {
    return this.isRecordBehind ? [] : releasesOf(this.state);
  }

  private get needed(): Release[] {
    return [...releasesOf(this.state), ...this.offered];
  }

  private async write(): Promise<void> {
    const { signed } = this.recorded!;
    // A Redis that has restarted has lost the lease too, and renewing takes it back or names who has it.
    while (!(await this.link.writeState(JSON.stringify(signed)))) await this.lease.renew();
    await post(this.link, 'edge', { type: 'activation', signed });
  }

  private reportMending(count: number): void {
    if (count > 0)
      this.log.warn(`stored again ${count} of the artifacts in Redis, which were missing or altered`);
  }

  private warnOfOldRecord(recorded: number): void {
    if (this.hasWarnedOf === this.latestSequence) return;
    this.hasWarnedOf = this.latestSequence;
    const end = recorded < this.latestSequence ? recorded : 'another with that number';
    this.log.warn(
      `the cluster is at activation ${this.latestSequence}, but the data folder ends at ${end}. Edges keep what they serve until the whole site is published.`,
    );
  }
}
