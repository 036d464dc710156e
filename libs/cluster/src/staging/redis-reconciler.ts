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
import type { Link, PutOptions } from '../links/link';
import type { Message } from '../protocol/messages';
import { trySend } from '../protocol/try-send';
import { isOutOfMemory } from '../redis/failure';
import { updateArchives } from './archiver';
import type { ArtifactRepository } from './artifact-repository';
import type { Lease } from './lease';
import { type ClusterState, activationOf, releasesOf } from './state';

/** Keeps Redis equal to staging's record. Every write goes through here, one at a time. */
export class RedisReconciler {
  /** The state that staging has recorded in its data folder. */
  private state: ClusterState | null = null;

  private readonly serial = new SerialQueue();
  /**
   * The latest activation signed with staging's key. It is `recorded`, unless the data folder is out of date.
   */
  private latest: SignedActivation | null = null;
  private recorded: SignedActivation | null = null;
  /** The recorded activation that Redis was last seen to hold. */
  private written: SignedActivation | null = null;
  private readonly damaged = new Set<string>();
  private offered: readonly Release[] = [];
  private uploaded: readonly string[] = [];
  private hasWarnedOf = 0;

  constructor(
    private readonly link: Link,
    private readonly key: SigningKey,
    private readonly lease: Lease,
    private readonly repository: ArtifactRepository,
    private readonly log: Log,
  ) {}

  get latestActivation(): Activation | null {
    return this.latest?.activation ?? null;
  }

  get latestSequence(): number {
    return this.latestActivation?.sequence ?? 0;
  }

  /**
   * Whether the cluster has an activation that the record lacks, as after the data folder is restored from a
   * backup.
   */
  get isRecordBehind(): boolean {
    return this.latest !== this.recorded;
  }

  /** Whether Redis has been given the recorded activation. */
  get isWritten(): boolean {
    return this.written === this.recorded;
  }

  get isIdle(): boolean {
    return this.serial.isIdle;
  }

  whenIdle(): Promise<void> {
    return this.serial.idle();
  }

  /** Takes note of an activation found in Redis or sent by an edge, if staging's key signed it. */
  observe(signed: unknown): void {
    try {
      const seen = verifyActivation(this.key.keyring, 'activation', this.link.cluster, signed);
      const { sequence } = seen.activation;
      const isConflict =
        sequence === this.latestSequence && !serveAlike(seen.activation, this.latest!.activation);
      if (sequence > this.latestSequence || isConflict) this.latest = seen;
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

  /**
   * Makes `state` the one that Redis should hold, even if Redis cannot be reached now. If the cluster is
   * known to have a later activation, that one stays the latest.
   */
  adopt(state: ClusterState): void {
    const activation = activationOf(this.link.cluster, state);
    const observed = this.latest;
    this.state = state;
    this.latest = this.recorded = { activation, signed: signActivation(this.key, 'activation', activation) };
    if (observed) this.observe(observed.signed);
  }

  /** @throws Fenced */
  renewLease(): Promise<void> {
    return this.serial.run(() => this.lease.renew());
  }

  /** Stores the artifacts of an offer, and returns those that the edges do not have yet. */
  storeOffer(state: ClusterState, options: PutOptions): Promise<Artifacts> {
    return this.run(async () => {
      await this.lease.renew();
      this.offered = releasesOf(state);
      const store = (): Promise<Artifacts> =>
        this.repository.storeNew(releasesOf(state), this.activeReleases, options);
      const added = await store().catch(async (error: unknown) => {
        if (!isOutOfMemory(error) || this.activeReleases.length === 0) throw error;
        await this.repository.removeAllBut(this.activeReleases);
        await this.link.retiredAssets?.remove(await this.link.retiredAssets.list());
        return store();
      });
      this.uploaded = [...added.keys()];
      return added;
    });
  }

  /** Stores the archives of an offer at once. Otherwise the next `check` does. */
  archiveOffer(): Promise<void> {
    return this.run(() => this.updateArchives());
  }

  /** The next `check` removes what the offer uploaded. */
  forgetOffer(): void {
    this.repository.forget(this.uploaded);
    [this.offered, this.uploaded] = [[], []];
  }

  /** Adopts a state, writes it, and announces it. */
  commit(state: ClusterState): Promise<void> {
    const unstored = releasesOf(state).filter((release) => !this.offered.includes(release));
    const before = this.activeReleases;
    this.adopt(state);
    [this.offered, this.uploaded] = [[], []];
    return this.run(async () => {
      await this.repository.storeNew(unstored, before, { evenIfFull: true });
      await this.write();
    });
  }

  prune(): Promise<void> {
    return this.run(() => this.repository.prune(this.needed));
  }

  /**
   * Stores again the artifacts that an edge found missing or altered. Reports that queue up are merged into
   * one write.
   */
  repair(hashes: readonly string[]): Promise<void> {
    for (const hash of hashes) this.damaged.add(hash);
    return this.run(async () => {
      const wanted = [...this.damaged];
      this.damaged.clear();
      this.logRepairs(await this.repository.repair(wanted, this.needed));
    });
  }

  /** Renews the lease, and restores whatever is missing or altered in Redis. */
  check(): Promise<void> {
    const { recorded } = this;
    return this.run(async () => {
      await this.lease.renew();
      const stored = await this.link.readState();
      // A commit arrived during the read. Its own write is next in the queue, so there is nothing to repair.
      if (recorded !== this.recorded) return;
      const isIntact = stored === JSON.stringify(recorded?.signed);
      this.written = isIntact ? recorded : null;
      if (!isIntact && stored !== null) this.observe(parseJson(stored));
      if (!this.state) {
        if (stored === null) await this.inspect();
        return;
      }
      if (this.isRecordBehind) return this.warnOfOldRecord(this.state.sequence);
      if (isIntact) return this.inspect();

      await this.repository.storeMissing(this.needed);
      await this.write();
      const problem = stored === null ? 'had no activation' : 'had another activation';
      this.log.warn(
        `Redis ${problem}, so release ${this.state.live.id} was restored to it from the data folder`,
      );
    });
  }

  private run<T>(write: () => Promise<T>): Promise<T> {
    return this.serial.run(() => this.lease.during(write));
  }

  /** The releases that Redis and the edges can be assumed to have. If the record is out of date, none can. */
  private get activeReleases(): Release[] {
    return this.isRecordBehind ? [] : releasesOf(this.state);
  }

  private get needed(): Release[] {
    return [...releasesOf(this.state), ...this.offered];
  }

  private async inspect(): Promise<void> {
    this.logRepairs(await this.repository.inspect(this.needed));
    await this.updateArchives();
  }

  private async updateArchives(): Promise<void> {
    if (this.link.archives) await updateArchives(this.link.archives, this.needed);
  }

  private async write(): Promise<void> {
    const recorded = this.recorded!;
    const { signed } = recorded;
    await this.link.writeState(JSON.stringify(signed));
    this.written = recorded;
    await trySend(this.lease, 'edge', { type: 'activation', signed });
  }

  private logRepairs(count: number): void {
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
