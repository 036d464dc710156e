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
import { type Message, type Refusal, decodeMessage } from '../protocol/messages';
import { post } from '../protocol/post';
import { Watch } from '../watch';
import { DiskCache } from './disk-cache';
import { Introduction } from './introduction';
import { Ratchet } from './ratchet';
import { Refused } from './refusals';
import { Reporter, type ReporterOptions } from './reporter';
import { Shelf } from './shelf';
import { type Serving, Switcher } from './switcher';
import { Traffic } from './traffic';

const NOTHING: Artifacts = new Map();
const CONNECT_WAIT_MILLIS = 1000;
const FAREWELL_WAIT_MILLIS = 500;

export interface FollowerOptions<T> extends ReporterOptions {
  readonly settings: Settings;
  readonly keys: Keyring;
  /** Makes a verified release ready to serve. Throwing refuses it, with the message as the reason. */
  readonly load: (release: Release) => T;
  /** Keeps what is served here, to start from while Redis is down. Workers may share it. */
  readonly cacheFile?: string;
  readonly onSwitch?: (serving: Serving<T>) => void;
}

/** An edge's side of the protocol: it votes on offers, and keeps `serving` at the latest activation. */
export class Follower<T> {
  /** Tell it of every request and log event. */
  readonly traffic = new Traffic();

  private readonly ratchet: Ratchet;
  private readonly switcher: Switcher<T>;
  private readonly introduction: Introduction;
  private readonly reporter: Reporter;
  private readonly cache: DiskCache | null;
  private readonly serial = new SerialQueue();
  private readonly changes = new Watch();

  private cachedArtifacts = NOTHING;
  /** What Redis last held as the committed state, and whether that is fit to follow. */
  private stored: { readonly text: string | null; readonly isSound: boolean } = { text: null, isSound: true };
  /** The highest sequence number in any message. Messages keep their order, but a read of the state may overtake them. */
  private announced = 0;
  private behindSince: number | null = null;
  private stopFollowing: (() => void) | null = null;

  constructor(private readonly options: FollowerOptions<T>) {
    const { link, keys, settings, log, load, cacheFile } = options;
    this.ratchet = new Ratchet(keys, link.cluster);
    this.switcher = new Switcher(new Shelf(link, load));
    this.introduction = new Introduction(link, keys, settings['cluster.requireConfirmation']);
    this.cache = cacheFile === undefined ? null : new DiskCache(cacheFile, log);
    this.reporter = new Reporter(options, this.traffic, () => ({
      proof: this.ratchet.latest?.signed ?? null,
      challenge: this.introduction.challenge,
      sequence: this.serving?.sequence ?? 0,
      release: this.switcher.inForce[0]?.id ?? null,
      canary: this.switcher.inForce[1]?.id ?? null,
      isRefusing: !this.stored.isSound || Boolean(this.switcher.attempt?.refused),
    }));
  }

  /** Null until the first release. */
  get serving(): Serving<T> | null {
    return this.switcher.serving;
  }

  /** The latest refusal since the last switch. */
  get refusal(): Refusal | null {
    return this.reporter.refusal;
  }

  /** The latest sequence number that it has seen, whether or not it serves that. */
  get latestSequence(): number {
    return this.ratchet.sequence;
  }

  /** For how long it has known of an activation that it does not serve. */
  get lagMillis(): number {
    return this.behindSince === null ? 0 : performance.now() - this.behindSince;
  }

  /** Resolves after a first attempt, which may leave `serving` null: it then keeps trying. */
  async start(): Promise<void> {
    const { link, settings } = this.options;
    const cached = await this.readCache();
    const unlisten = link.listen({
      onMessage: (bytes) => this.receive(bytes),
      onConnect: () => {
        this.changes.notify();
        void this.reporter.beat('greeting');
        void this.inTurn(() => this.catchUp());
      },
    });
    const timer = setInterval(() => {
      void this.reporter.beat();
      if (this.serial.isIdle && link.isConnected) void this.inTurn(() => this.catchUp());
    }, settings['cluster.heartbeat']);
    this.stopFollowing = () => {
      clearInterval(timer);
      unlisten();
    };

    await this.changes.until(() => link.isConnected, CONNECT_WAIT_MILLIS);
    await this.inTurn(async () => {
      if (cached && !this.serving) await this.switchTo(cached, NOTHING);
    });
  }

  /** Leaves the cluster, so that no publish waits for it. `serving` stays as it is, and the link open. */
  async stop(): Promise<void> {
    this.stopFollowing?.();
    this.stopFollowing = null;
    const patience = sleep(FAREWELL_WAIT_MILLIS, undefined, { ref: false });
    await Promise.all([Promise.race([this.reporter.leave(), patience]), this.cache?.flush()]);
  }

  private async readCache(): Promise<SignedActivation | null> {
    if (!this.cache) return null;
    const { activations, artifacts } = await this.cache.read();
    let problem: string | undefined;
    for (const signed of activations) {
      try {
        this.ratchet.advance(signed, 0);
      } catch (error) {
        problem = messageOf(error);
      }
    }
    if (this.ratchet.latest) this.cachedArtifacts = artifacts;
    else if (problem) this.options.log.warn(`cannot use the cache ${this.cache.file}: ${problem}`);
    return this.ratchet.latest;
  }

  private receive(bytes: Buffer): void {
    const { message, artifacts = NOTHING } = decodeMessage(bytes) ?? {};
    switch (message?.type) {
      case 'offer': {
        const { announced } = this;
        return void this.inTurn(() => this.consider(message, artifacts, announced));
      }
      case 'withdrawal':
        return void this.inTurn(async () => this.switcher.withdraw(message.round));
      case 'activation':
        this.hear(message.signed, this.announced);
        return void this.inTurn(() => this.converge(artifacts));
      case 'confirmation':
        if (message.activation !== null) this.hear(message.activation, 0);
        this.introduction.hear(message.signed);
        return void this.inTurn(() => this.converge(NOTHING));
      case 'roll-call':
        return void this.reporter.beat('greeting');
      case 'query':
        if (this.ratchet.sequence <= message.sequence) return;
        return void post(
          this.options.link,
          { id: message.from },
          { type: 'activation', signed: this.ratchet.latest?.signed },
        );
    }
  }

  /** Everything that loads or drops a release takes its turn. What fails is tried again on the timer. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    return this.serial.run(async () => {
      try {
        if (this.stopFollowing) await work();
      } catch (error) {
        if (this.options.link.isConnected)
          this.options.log.warn(`cannot follow the cluster: ${messageOf(error)}`);
      }
      this.switcher.tidy();
    });
  }

  private hear(signed: unknown, floor: number): void {
    this.announced = Math.max(this.announced, this.learn(signed, floor) ?? 0);
  }

  /** Gives the activation's sequence number, or null if it is refused. */
  private learn(signed: unknown, floor: number): number | null {
    try {
      const sequence = this.ratchet.advance(signed, floor);
      if (this.ratchet.sequence > (this.serving?.sequence ?? 0)) this.behindSince ??= performance.now();
      return sequence;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.reporter.refuse(error);
      return null;
    }
  }

  private async consider(
    { round, signed }: Message<'offer'>,
    atHand: Artifacts,
    announced: number,
  ): Promise<void> {
    try {
      await this.switcher.accept(round, this.ratchet.check('offer', signed).activation, atHand);
      await this.reporter.vote(round, null);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      // An offer that waited while the cluster moved on, as at a frozen edge, is no cause for alarm.
      const isLate = error.refusal.kind === 'sequence' && this.ratchet.sequence > announced;
      if (!isLate) {
        this.reporter.clearRefusal();
        this.reporter.refuse(error);
      }
      await this.reporter.vote(round, error.refusal);
    }
  }

  private async catchUp(): Promise<void> {
    const floor = this.ratchet.sequence;
    const text = await this.options.link.readState();
    if (text !== this.stored.text)
      this.stored = { text, isSound: text === null || this.learn(parseJson(text), floor) !== null };
    if (!this.serving)
      await this.introduction.ask(() => this.reporter.beat('greeting'), this.ratchet.sequence);
    await this.converge(NOTHING);
  }

  private async converge(atHand: Artifacts): Promise<void> {
    const target = this.ratchet.latest;
    if (!target || !this.switcher.isWorthTrying(target)) return;
    if (this.serving || this.introduction.permits(target.activation.sequence))
      await this.switchTo(target, atHand);
  }

  private async switchTo(target: SignedActivation, atHand: Artifacts): Promise<void> {
    if (await this.switcher.switchTo(target, atHand.size > 0 ? atHand : this.cachedArtifacts))
      this.noteSwitch(target);
    const refused = this.switcher.attempt?.refused;
    if (refused) this.reporter.refuse(refused);
    else await this.reporter.beat();
  }

  private noteSwitch({ activation: { sequence, canary }, signed }: SignedActivation): void {
    const { inForce } = this.switcher;
    const [live, candidate] = inForce as [Release, Release?];
    this.cachedArtifacts = NOTHING;
    if (sequence === this.ratchet.sequence) this.behindSince = null;
    this.reporter.clearRefusal();
    this.traffic.restartSides(live.id, candidate?.id ?? null);
    this.options.onSwitch?.(this.serving!);
    const share = candidate ? `, and ${candidate.id} to ${canary?.percent}% of visitors` : '';
    this.options.log.info(`serving release ${live.id}${share}`, { release: live.id, sequence });
    this.cache?.save(signed, inForce);
  }
}
