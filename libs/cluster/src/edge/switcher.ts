import type { Activation, Artifacts, Release, SignedActivation } from '@samovar/release';
import { Refused } from './refusals';
import type { Shelf, Shelved } from './shelf';

/** It is replaced whole, so a request that reads it once runs on one release. */
export interface Serving<T> {
  readonly sequence: number;
  readonly live: T;
  readonly canary: { readonly release: T; readonly percent: number } | null;
}

/** Holds what an edge serves and what it has accepted to serve next. Its calls must not overlap. */
export class Switcher<T> {
  serving: Serving<T> | null = null;
  /** The live release, and then the canary. */
  inForce: readonly Release[] = [];
  /** The last activation that it tried to serve, and why it could not. */
  attempt: { readonly target: SignedActivation; readonly refused: Refused | null } | null = null;

  private offered: { readonly round: string; readonly activation: Activation } | null = null;

  constructor(private readonly shelf: Shelf<T>) {}

  /** @throws Refused */
  async accept(round: string, activation: Activation, atHand: Artifacts): Promise<void> {
    await this.shelf.obtain(activation.release, atHand);
    if (activation.canary) await this.shelf.obtain(activation.canary.release, atHand);
    this.offered = { round, activation };
  }

  withdraw(round: string): void {
    if (this.offered?.round === round) this.offered = null;
  }

  /** Damaged artifacts may have been mended since, but no other refusal changes with time. */
  isWorthTrying(target: SignedActivation): boolean {
    return this.attempt?.target !== target || this.attempt.refused?.refusal.kind === 'hash';
  }

  /** Gives whether `serving` changed. An edge that cannot run the canary serves the live release to everyone. */
  async switchTo(target: SignedActivation, atHand: Artifacts): Promise<boolean> {
    const { sequence, release, canary } = target.activation;
    let live: Shelved<T> | null = null;
    let candidate: Shelved<T> | null = null;
    try {
      live = await this.shelf.obtain(release, atHand);
      candidate = canary && (await this.shelf.obtain(canary.release, atHand));
      this.attempt = { target, refused: null };
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.attempt = { target, refused: error };
      if (!live || this.serving?.sequence === sequence) return false;
    }

    this.serving = {
      sequence,
      live: live.loaded,
      canary: canary && candidate && { release: candidate.loaded, percent: canary.percent },
    };
    this.inForce = candidate ? [live.release, candidate.release] : [live.release];
    if (this.offered && this.offered.activation.sequence <= sequence) this.offered = null;
    return true;
  }

  /** Lets go of every release that is neither served nor on offer. */
  tidy(): void {
    const offered = this.offered?.activation;
    this.shelf.keepOnly([
      ...this.inForce.map(({ hash }) => hash),
      offered?.release,
      offered?.canary?.release,
    ]);
  }
}
