import { SerialQueue, messageOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import {
  type Artifacts,
  type Keyring,
  type Release,
  type SignedActivation,
  parseJson,
} from '@samovar/release';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConditionVariable } from '../condition-variable';
import { type Message, type Refusal, decodeMessage } from '../protocol/messages';
import { trySend } from '../protocol/try-send';
import { AssetFinder } from './asset-finder';
import { DiskCache } from './disk-cache';
import { Refused } from './refusals';
import { ReleaseCache, type ReleaseLoader } from './release-cache';
import { type Activate, ReleaseSwitcher, type Serving } from './release-switcher';
import { SequenceGuard } from './sequence-guard';
import { StartupHandshake } from './startup-handshake';
import { StatusReporter, type StatusReporterOptions } from './status-reporter';
import { TrafficStatistics } from './traffic-statistics';

const NO_ARTIFACTS: Artifacts = new Map();
const CONNECT_WAIT_MILLIS = 1000;
const FAREWELL_WAIT_MILLIS = 500;

export interface FollowerOptions<T> extends StatusReporterOptions, ReleaseLoader<T> {
  readonly settings: Settings;
  readonly keys: Keyring;
  readonly activate?: Activate<T>;
  /** The file that keeps the served release, so that the edge can start while Redis is down. */
  readonly cacheFile?: string;
  readonly onSwitch?: (serving: Serving<T>) => void;
}

/** An edge's side of the protocol: it votes on offers, and keeps `serving` at the latest activation. */
export class Follower<T> {
  /** The caller reports every request and log event here, and heartbeats carry them to staging. */
  readonly traffic = new TrafficStatistics();
  readonly assets: AssetFinder;

  private readonly guard: SequenceGuard;
  private readonly switcher: ReleaseSwitcher<T>;
  private readonly handshake: StartupHandshake;
  private readonly reporter: StatusReporter;
  private readonly cache: DiskCache | null;
  private readonly serial = new SerialQueue();
  private readonly changes = new ConditionVariable();

  private cachedArtifacts = NO_ARTIFACTS;
  /**
   * The committed state as it was last read from Redis, the latest sequence number then, and whether the state
   * passed verification. The same text is a replay once that number has risen.
   */
  private stored = { text: null as string | null, floor: 0, isValid: true };
  /**
   * The highest sequence number that any message has announced. Messages arrive in order, so one with a lower
   * number is a replay. The guard's number cannot show that: a read of Redis may return activation 8 while
   * the message for 7 is still on its way.
   */
  private announced = 0;
  private behindSince: number | null = null;
  private stopFollowing: (() => void) | null = null;

  constructor(private readonly options: FollowerOptions<T>) {
    const { link, keys, settings, log, activate, cacheFile } = options;
    this.guard = new SequenceGuard(keys, link.cluster);
    const releases = new ReleaseCache(link, options);
    this.assets = new AssetFinder(options, () => releases.releases);
    this.switcher = new ReleaseSwitcher(releases, activate);
    this.handshake = new StartupHandshake(link, keys, settings['cluster.requireConfirmation']);
    this.cache = cacheFile === undefined ? null : new DiskCache(cacheFile, log);
    this.reporter = new StatusReporter(options, this.traffic, () => ({
      proof: this.guard.latest?.signed ?? null,
      challenge: this.handshake.challenge,
      sequence: this.serving?.sequence ?? 0,
      release: this.switcher.activeReleases[0]?.id ?? null,
      canary: this.switcher.activeReleases[1]?.id ?? null,
      isRefusing: !this.stored.isValid || Boolean(this.switcher.attempt?.refused),
    }));
  }

  /** What the edge serves, or null until it has its first release. */
  get serving(): Serving<T> | null {
    return this.switcher.serving;
  }

  /** The latest refusal since the last switch. */
  get refusal(): Refusal | null {
    return this.reporter.refusal;
  }

  /** The latest sequence number that the edge has seen, whether or not it serves that activation. */
  get latestSequence(): number {
    return this.guard.sequence;
  }

  /** How long the edge has known of an activation that it does not serve. */
  get lagMillis(): number {
    return this.behindSince === null ? 0 : performance.now() - this.behindSince;
  }

  /**
   * Starts following, and resolves after the first attempt. If that leaves `serving` null, the follower keeps
   * trying.
   */
  async start(): Promise<void> {
    const { link, settings } = this.options;
    const cached = await this.readCache();
    const unlisten = link.listen({
      onMessage: (bytes) => this.receive(bytes),
      onConnect: () => {
        this.changes.notify();
        void this.reporter.sendHeartbeat('greeting');
        void this.enqueue(() => this.catchUp());
      },
    });
    const timer = setInterval(() => {
      void this.reporter.sendHeartbeat();
      if (this.serial.isIdle && link.isConnected) void this.enqueue(() => this.catchUp());
    }, settings['cluster.heartbeat']);
    this.stopFollowing = () => {
      clearInterval(timer);
      unlisten();
    };

    await this.changes.until(() => link.isConnected, CONNECT_WAIT_MILLIS);
    await this.enqueue(async () => {
      if (cached && !this.serving) await this.switchTo(cached, NO_ARTIFACTS);
    });
  }

  /**
   * Leaves the cluster, so that no publish waits for this edge. `serving` stays as it is, and the link stays
   * open.
   */
  async stop(): Promise<void> {
    this.stopFollowing?.();
    this.stopFollowing = null;
    const timeout = sleep(FAREWELL_WAIT_MILLIS, undefined, { ref: false });
    await Promise.all([Promise.race([this.reporter.leave(), timeout]), this.cache?.flush()]);
  }

  private async readCache(): Promise<SignedActivation | null> {
    if (!this.cache) return null;
    const { activations, artifacts } = await this.cache.read();
    let problem: string | undefined;
    for (const signed of activations) {
      try {
        this.guard.advance(signed, 0);
      } catch (error) {
        problem = messageOf(error);
      }
    }
    if (this.guard.latest) this.cachedArtifacts = artifacts;
    else if (problem) this.options.log.warn(`cannot use the cache ${this.cache.file}: ${problem}`);
    return this.guard.latest;
  }

  private receive(bytes: Buffer): void {
    const { message, artifacts = NO_ARTIFACTS } = decodeMessage(bytes) ?? {};
    switch (message?.type) {
      case 'offer': {
        const { announced } = this;
        return void this.enqueue(() => this.voteOnOffer(message, artifacts, announced));
      }
      case 'withdrawal':
        return void this.enqueue(async () => this.switcher.withdraw(message.round));
      case 'activation':
        this.receiveActivation(message.signed, this.announced);
        return void this.enqueue(() => this.converge(artifacts));
      case 'confirmation':
        if (message.activation !== null) this.receiveActivation(message.activation, 0);
        this.handshake.receiveConfirmation(message.signed);
        return void this.enqueue(() => this.converge(NO_ARTIFACTS));
      case 'pack-statistics':
        this.reporter.mayPack = true;
        return;
      case 'roll-call':
        return void this.reporter.sendHeartbeat('greeting');
      case 'query':
        if (this.guard.sequence <= message.sequence) return;
        return void trySend(
          this.options.link,
          { id: message.from },
          { type: 'activation', signed: this.guard.latest?.signed },
        );
    }
  }

  /**
   * Runs work that loads or drops a release, one task at a time. The heartbeat timer retries whatever fails.
   */
  private enqueue(work: () => Promise<void>): Promise<void> {
    return this.serial.run(async () => {
      try {
        if (this.stopFollowing) await work();
      } catch (error) {
        if (this.options.link.isConnected)
          this.options.log.warn(`cannot follow the cluster: ${messageOf(error)}`);
      }
      this.switcher.evictUnused();
    });
  }

  private receiveActivation(signed: unknown, floor: number): void {
    this.announced = Math.max(this.announced, this.checkActivation(signed, floor) ?? 0);
  }

  /** Passes an activation to the guard. Returns its sequence number, or null if it is refused. */
  private checkActivation(signed: unknown, floor: number): number | null {
    try {
      const sequence = this.guard.advance(signed, floor);
      if (this.guard.sequence > (this.serving?.sequence ?? 0)) this.behindSince ??= performance.now();
      return sequence;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.reporter.refuse(error);
      return null;
    }
  }

  private async voteOnOffer(
    { round, signed }: Message<'offer'>,
    supplied: Artifacts,
    announced: number,
  ): Promise<void> {
    try {
      await this.switcher.accept(round, this.guard.check('offer', signed).activation, supplied);
      await this.reporter.vote(round, null);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      // An offer can go out of date in the queue, as when the process was paused during later publishes. That
      // is no replay, so the edge votes against it without logging an error.
      const isLate = error.refusal.kind === 'sequence' && this.guard.sequence > announced;
      if (!isLate) {
        this.reporter.clearRefusal();
        this.reporter.refuse(error);
      }
      await this.reporter.vote(round, error.refusal);
    }
  }

  private async catchUp(): Promise<void> {
    const floor = this.guard.sequence;
    const text = await this.options.link.readState();
    if (text !== this.stored.text || floor !== this.stored.floor) {
      const isValid = text === null || this.checkActivation(parseJson(text), floor) !== null;
      this.stored = { text, floor, isValid };
    }
    if (!this.serving)
      await this.handshake.ask(() => this.reporter.sendHeartbeat('greeting'), this.guard.sequence);
    await this.converge(NO_ARTIFACTS);
  }

  private async converge(supplied: Artifacts): Promise<void> {
    const target = this.guard.latest;
    if (!target || !this.switcher.isWorthTrying(target)) return;
    if (this.serving || this.handshake.permits(target.activation.sequence))
      await this.switchTo(target, supplied);
  }

  private async switchTo(target: SignedActivation, supplied: Artifacts): Promise<void> {
    if (await this.switcher.switchTo(target, supplied.size > 0 ? supplied : this.cachedArtifacts))
      this.noteSwitch(target);
    const refused = this.switcher.attempt?.refused;
    if (refused) this.reporter.refuse(refused);
    else await this.reporter.sendHeartbeat();
  }

  private noteSwitch({ activation: { sequence, canary }, signed }: SignedActivation): void {
    const { activeReleases } = this.switcher;
    const [live, candidate] = activeReleases as [Release, Release?];
    this.cachedArtifacts = NO_ARTIFACTS;
    if (sequence === this.guard.sequence) this.behindSince = null;
    this.reporter.clearRefusal();
    this.traffic.resetCanaryCounts(live.id, candidate?.id ?? null);
    this.assets.noteSwitch(sequence, activeReleases);
    this.options.onSwitch?.(this.serving!);
    const share = candidate ? `, and ${candidate.id} to ${canary?.percent}% of visitors` : '';
    this.options.log.info(`serving release ${live.id}${share}`, { release: live.id, sequence });
    this.cache?.save(signed, activeReleases);
  }
}
