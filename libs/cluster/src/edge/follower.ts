import { type Settings, messageOf } from '@samovar/config';
import { type Activation, type Artifacts, type Keyring, type Release, parseJson } from '@samovar/release';
import { type Message, type Refusal, decodeMessage } from '../protocol/messages';
import { post } from '../protocol/post';
import { Turns } from '../turns';
import { Watch } from '../watch';
import { DiskCache } from './disk-cache';
import { Introduction } from './introduction';
import { Ratchet, type Verified } from './ratchet';
import { Refused } from './refusals';
import { Reporter, type ReporterOptions } from './reporter';
import { Shelf, type Shelved } from './shelf';
import { Traffic } from './traffic';

const NOTHING: Artifacts = new Map();
const CONNECT_WAIT_MILLIS = 1000;
const FAREWELL_WAIT_MILLIS = 500;

/** It is replaced whole, so a request that reads it once runs on one release. */
export interface Serving<T> {
  readonly sequence: number;
  readonly live: T;
  readonly canary: { readonly release: T; readonly percent: number } | null;
}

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
  /** Null until the first release. */
  serving: Serving<T> | null = null;
  /** Tell it of every request and log event. */
  readonly traffic = new Traffic();

  private readonly ratchet: Ratchet;
  private readonly shelf: Shelf<T>;
  private readonly introduction: Introduction;
  private readonly reporter: Reporter;
  private readonly cache: DiskCache | null;
  private readonly turns = new Turns();
  private readonly changes = new Watch();

  private inForce: readonly Release[] = [];
  private offered: { readonly round: string; readonly activation: Activation } | null = null;
  /** The activation that needs no further attempt: it is served, or this edge can never run it. */
  private settled: { readonly target: Verified; readonly refused: Refused | null } | null = null;
  private cachedArtifacts = NOTHING;
  private stateText: string | null = null;
  private behindSince: number | null = null;
  private stopFollowing: (() => void) | null = null;

  constructor(private readonly options: FollowerOptions<T>) {
    const { link, keys, settings, log, load, cacheFile } = options;
    this.ratchet = new Ratchet(keys, link.cluster);
    this.shelf = new Shelf(link, load);
    this.introduction = new Introduction(link, keys, settings['cluster.requireConfirmation']);
    this.cache = cacheFile === undefined ? null : new DiskCache(cacheFile, log);
    this.reporter = new Reporter(options, this.traffic, () => ({
      proof: this.ratchet.latest?.signed ?? null,
      challenge: this.introduction.challenge,
      sequence: this.serving?.sequence ?? 0,
      release: this.inForce[0]?.id ?? null,
      canary: this.inForce[1]?.id ?? null,
    }));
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
        void this.reporter.beat(true);
        void this.inTurn(() => this.catchUp());
      },
    });
    const timer = setInterval(() => {
      void this.reporter.beat();
      if (this.turns.isIdle && link.isConnected) void this.inTurn(() => this.catchUp());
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
    let hasLeft = false;
    void this.reporter.leave().then(() => {
      hasLeft = true;
      this.changes.notify();
    });
    await Promise.all([this.changes.until(() => hasLeft, FAREWELL_WAIT_MILLIS), this.cache?.flush()]);
  }

  private async readCache(): Promise<Verified | null> {
    const cached = await this.cache?.read();
    if (!cached) return null;
    try {
      this.ratchet.advance(cached.signed);
      this.cachedArtifacts = cached.artifacts;
    } catch (error) {
      this.options.log.warn(`cannot use the cache ${this.cache?.file}: ${messageOf(error)}`);
    }
    return this.ratchet.latest;
  }

  private receive(bytes: Buffer): void {
    const { message, artifacts } = decodeMessage(bytes) ?? {};
    switch (message?.type) {
      case 'offer':
        return void this.inTurn(() => this.consider(message, artifacts!));
      case 'withdrawal':
        return void this.inTurn(async () => {
          if (this.offered?.round === message.round) this.offered = null;
        });
      case 'activation':
        this.learn(message.signed);
        return void this.inTurn(() => this.converge(artifacts!));
      case 'confirmation':
        if (message.activation !== null) this.learn(message.activation, 0);
        this.introduction.hear(message.signed);
        return void this.inTurn(() => this.converge(NOTHING));
      case 'roll-call':
        return void this.reporter.beat(true);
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
    return this.turns.take(async () => {
      try {
        if (this.stopFollowing) await work();
      } catch (error) {
        if (this.options.link.isConnected)
          this.options.log.warn(`cannot follow the cluster: ${messageOf(error)}`);
      }
      const offered = this.offered?.activation;
      this.shelf.keepOnly([
        ...this.inForce.map(({ hash }) => hash),
        offered?.release,
        offered?.canary?.release,
      ]);
    });
  }

  private learn(signed: unknown, floor?: number): boolean {
    try {
      this.ratchet.advance(signed, floor);
      if (this.ratchet.sequence > (this.serving?.sequence ?? 0)) this.behindSince ??= performance.now();
      return true;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.reporter.refuse(error);
      return false;
    }
  }

  private async consider({ round, signed }: Message<'offer'>, atHand: Artifacts): Promise<void> {
    try {
      const activation = this.ratchet.check('offer', signed);
      await this.shelf.obtain(activation.release, atHand);
      if (activation.canary) await this.shelf.obtain(activation.canary.release, atHand);
      this.offered = { round, activation };
      await this.reporter.vote(round, null);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.reporter.forgetReasons();
      this.reporter.refuse(error);
      await this.reporter.vote(round, error.refusal);
    }
  }

  private async catchUp(): Promise<void> {
    const floor = this.ratchet.sequence;
    const text = await this.options.link.readState();
    const isSound = text === null || text === this.stateText || this.learn(parseJson(text), floor);
    this.stateText = isSound ? text : null;
    if (!this.serving) await this.introduction.ask(() => this.reporter.beat(true), this.ratchet.sequence);
    await this.converge(NOTHING);
    this.reporter.isRefusing ||= !isSound;
  }

  private async converge(atHand: Artifacts): Promise<void> {
    const target = this.ratchet.latest;
    if (target && this.settled?.target !== target) {
      if (this.serving || this.introduction.permits(target.activation.sequence))
        await this.switchTo(target, atHand);
    } else {
      this.reporter.isRefusing = Boolean(this.settled?.refused);
    }
  }

  private async switchTo(target: Verified, atHand: Artifacts): Promise<void> {
    const { sequence, release, canary } = target.activation;
    let refused = null as Refused | null;
    const obtain = (hash: string): Promise<Shelved<T> | null> =>
      this.shelf.obtain(hash, atHand.size > 0 ? atHand : this.cachedArtifacts).catch((error: unknown) => {
        if (!(error instanceof Refused)) throw error;
        refused = error;
        return null;
      });
    const live = await obtain(release);
    // An edge that cannot run the canary still serves the live release, to everyone.
    const candidate = live && canary && (await obtain(canary.release));

    if (live && (!refused || this.serving?.sequence !== sequence)) this.serve(target, live, candidate);
    if (!refused || refused.refusal.kind !== 'hash') this.settled = { target, refused };
    this.reporter.isRefusing = refused !== null;
    if (refused) this.reporter.refuse(refused);
    await this.reporter.beat();
  }

  private serve({ activation, signed }: Verified, live: Shelved<T>, candidate: Shelved<T> | null): void {
    const { sequence } = activation;
    const canary = candidate && { release: candidate.loaded, percent: activation.canary!.percent };
    this.serving = { sequence, live: live.loaded, canary };
    this.inForce = candidate ? [live.release, candidate.release] : [live.release];
    this.cachedArtifacts = NOTHING;
    if (sequence === this.ratchet.sequence) this.behindSince = null;
    if (this.offered && this.offered.activation.sequence <= sequence) this.offered = null;

    this.reporter.refusal = null;
    this.reporter.forgetReasons();
    this.traffic.restartSides(live.release.id, candidate?.release.id ?? null);
    this.options.onSwitch?.(this.serving);
    const share = candidate ? `, and ${candidate.release.id} to ${canary?.percent}% of visitors` : '';
    this.options.log.info(`serving release ${live.release.id}${share}`, {
      release: live.release.id,
      sequence,
    });
    this.cache?.save(signed, this.inForce);
  }
}
