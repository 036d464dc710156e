import {
  type Keyring,
  type SignedActivation,
  releaseIdOf,
  serveAlike,
  verifyActivation,
} from '@samovar/release';
import { Refused, asRefused } from './refusals';

/**
 * Remembers the latest correctly signed activation that an edge has seen, and refuses older ones as replays.
 */
export class SequenceGuard {
  latest: SignedActivation | null = null;

  constructor(
    private readonly keys: Keyring,
    private readonly cluster: string,
  ) {}

  get sequence(): number {
    return this.latest?.activation.sequence ?? 0;
  }

  /**
   * Verifies an activation, remembers it if it is the newest, and returns its sequence number.
   * @param floor the lowest number that is not a replay. With a floor of 6 and 8 as the latest, 7 is only
   * late and is ignored, while 5 is refused.
   * @throws Refused
   */
  advance(signed: unknown, floor = this.sequence): number {
    const verified = this.check('activation', signed, floor);
    const { sequence } = verified.activation;
    // After a key rotation staging signs the current activation again. The new signature replaces the old
    // one, so that the cached activation still verifies once the old key is removed.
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
