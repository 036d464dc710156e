import { type Activation, type Keyring, releaseIdOf, verifyActivation } from '@samovar/release';
import { Refused, asRefused } from './refusals';

export interface Verified {
  readonly activation: Activation;
  /** As it came, to show to others. */
  readonly signed: unknown;
}

/** The latest activation that an edge has seen properly signed. It only moves forward. */
export class Ratchet {
  latest: Verified | null = null;

  constructor(
    private readonly keys: Keyring,
    private readonly cluster: string,
  ) {}

  get sequence(): number {
    return this.latest?.activation.sequence ?? 0;
  }

  /**
   * @param floor the sequence when `signed` was asked for: what was current then is late, not replayed
   * @throws Refused
   */
  advance(signed: unknown, floor = this.sequence): void {
    const activation = this.check('activation', signed, floor);
    if (activation.sequence > this.sequence) this.latest = { activation, signed };
  }

  /** @throws Refused */
  check(purpose: 'offer' | 'activation', signed: unknown, floor = this.sequence): Activation {
    let activation: Activation;
    try {
      activation = verifyActivation(this.keys, purpose, this.cluster, signed);
    } catch (error) {
      throw asRefused(error, null);
    }

    const { sequence, release } = activation;
    const isConflict = sequence === this.sequence && !areEqual(activation, this.latest!.activation);
    if (sequence < floor || isConflict) {
      const reason = `the ${purpose} has the old sequence number ${sequence}, and this edge has seen ${this.sequence}`;
      throw new Refused('sequence', reason, releaseIdOf(release));
    }
    return activation;
  }
}

function areEqual(a: Activation, b: Activation): boolean {
  return (
    a.release === b.release &&
    a.canary?.release === b.canary?.release &&
    a.canary?.percent === b.canary?.percent
  );
}
