import {
  type Keyring,
  type SignedActivation,
  releaseIdOf,
  serveAlike,
  verifyActivation,
} from '@samovar/release';
import { Refused, asRefused } from './refusals';

/** The latest activation that an edge has seen properly signed. It only moves forward. */
export class Ratchet {
  latest: SignedActivation | null = null;

  constructor(
    private readonly keys: Keyring,
    private readonly cluster: string,
  ) {}

  get sequence(): number {
    return this.latest?.activation.sequence ?? 0;
  }

  /**
   * Gives the activation's sequence number.
   * @param floor the least that `signed` can honestly have. Between this and the latest it is late, not replayed.
   * @throws Refused
   */
  advance(signed: unknown, floor = this.sequence): number {
    const verified = this.check('activation', signed, floor);
    const { sequence } = verified.activation;
    // Staging signs the same activation again with a new key, and the old key is then given up.
    const isSignedAnew = sequence === this.sequence && verified.signed.key !== this.latest?.signed.key;
    if (sequence > this.sequence || isSignedAnew) this.latest = verified;
    return sequence;
  }

  /** @throws Refused */
  check(purpose: 'offer' | 'activation', signed: unknown, floor = this.sequence): SignedActivation {
    let verified: SignedActivation;
    try {
      verified = verifyActivation(this.keys, purpose, this.cluster, signed);
    } catch (error) {
      throw asRefused(error, null);
    }

    const { sequence, release } = verified.activation;
    const isConflict =
      sequence === this.sequence && !serveAlike(verified.activation, this.latest!.activation);
    if (sequence < floor || isConflict) {
      const reason = `the ${purpose} has the old sequence number ${sequence}, and this edge has seen ${this.sequence}`;
      throw new Refused('sequence', reason, releaseIdOf(release));
    }
    return verified;
  }
}
