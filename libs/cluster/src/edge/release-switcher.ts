import type { Activation, Artifacts, Release, SignedActivation } from '@samovar/release';
import { Refused } from './refusals';
import type { ReleaseCache, CachedRelease } from './release-cache';

/**
 * What an edge serves. A switch replaces the whole object, so a request that reads it once stays on one
 * release.
 */
export interface Serving<T> {
  readonly sequence: number;
  readonly live: T;
  readonly canary: { readonly release: T; readonly percent: number } | null;
}

export function mapServing<T, U>(
  { sequence, live, canary }: Serving<T>,
  change: (release: T) => U,
): Serving<U> {
  return { sequence, live: change(live), canary: canary && { ...canary, release: change(canary.release) } };
}

/** Puts releases in force. The edge reports a switch only once this has ended. */
export type Activate<T> = (serving: Serving<T>) => void | Promise<void>;

/** Holds what an edge serves and what it has accepted to serve next. Its calls must not overlap. */
export class ReleaseSwitcher<T> {
  serving: Serving<T> | null = null;
  /** The live release, followed by the canary if there is one. */
  activeReleases: readonly Release[] = [];
  /** The last activation that the edge tried to serve, with the refusal if it could not. */
  attempt: { readonly target: SignedActivation; readonly refused: Refused | null } | null = null;

  private offered: { readonly round: string; readonly activation: Activation } | null = null;

  constructor(
    private readonly releases: ReleaseCache<T>,
    private readonly activate?: Activate<T>,
  ) {}

  /** @throws Refused */
  async accept(round: string, activation: Activation, supplied: Artifacts): Promise<void> {
    await this.releases.get(activation.release, supplied);
    if (activation.canary) await this.releases.get(activation.canary.release, supplied);
    this.offered = { round, activation };
  }

  withdraw(round: string): void {
    if (this.offered?.round === round) this.offered = null;
  }

  /**
   * An activation is tried once, unless it failed on damaged artifacts, which staging may have repaired
   * since, or on applications that may start later.
   */
  isWorthTrying(target: SignedActivation): boolean {
    if (this.attempt?.target !== target) return true;
    const { refused } = this.attempt;
    return refused !== null && (refused.refusal.kind === 'hash' || performance.now() >= refused.retryAt);
  }

  /**
   * Returns whether `serving` changed. An edge that cannot run the canary serves the live release to
   * everyone.
   */
  async switchTo(target: SignedActivation, supplied: Artifacts): Promise<boolean> {
    const { sequence, release, canary } = target.activation;
    let live: CachedRelease<T> | null = null;
    let candidate: CachedRelease<T> | null = null;
    try {
      live = await this.releases.get(release, supplied);
      candidate = canary && (await this.releases.get(canary.release, supplied));
      this.attempt = { target, refused: null };
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.attempt = { target, refused: error };
      if (!live || this.serving?.sequence === sequence) return false;
    }

    const serving = {
      sequence,
      live: live.loaded,
      canary: canary && candidate && { release: candidate.loaded, percent: canary.percent },
    };
    await this.activate?.(serving);
    this.serving = serving;
    this.activeReleases = candidate ? [live.release, candidate.release] : [live.release];
    if (this.offered && this.offered.activation.sequence <= sequence) this.offered = null;
    return true;
  }

  /** Drops from memory every release that is neither served nor on offer. */
  evictUnused(): void {
    const offered = this.offered?.activation;
    this.releases.keepOnly([
      ...this.activeReleases.map(({ hash }) => hash),
      offered?.release,
      offered?.canary?.release,
    ]);
  }
}
