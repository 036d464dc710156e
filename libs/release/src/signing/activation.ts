import { isHash } from '../artifacts';
import { InvalidRelease, unknownFormat } from '../errors';
import { isRecord } from '../json';
import type { Keyring, Signed, SigningKey } from './keys';

const ACTIVATION_FORMAT = 1;

/** What a cluster serves. Plain JSON. */
export interface Activation {
  readonly cluster: string;
  /** Increases with every activation, including a rollback, so that an old activation cannot be replayed. */
  readonly sequence: number;
  /** The release's hash. */
  readonly release: string;
  readonly canary: { readonly release: string; readonly percent: number } | null;
}

export interface SignedActivation {
  readonly activation: Activation;
  /**
   * The signed form, for passing to other nodes. Extra fields that came with it are dropped, because the
   * signature does not cover them.
   */
  readonly signed: Signed;
}

/** An `offer` asks edges to get ready for an activation. Only an `activation` lets them serve it. */
export type ActivationPurpose = 'offer' | 'activation';

export function signActivation(key: SigningKey, purpose: ActivationPurpose, activation: Activation): Signed {
  const { cluster, sequence, release, canary } = activation;
  return key.sign(purpose, {
    format: ACTIVATION_FORMAT,
    cluster,
    sequence,
    release,
    canary: canary && { release: canary.release, percent: canary.percent },
  });
}

/** @throws InvalidRelease unless one of the keys signed it, for this purpose and this cluster */
export function verifyActivation(
  keys: Keyring,
  purpose: ActivationPurpose,
  cluster: string,
  signed: unknown,
): SignedActivation {
  const statement = keys.verify(purpose, signed);
  const { format, sequence, release, canary } = statement;
  if (format !== ACTIVATION_FORMAT) throw unknownFormat(`the ${purpose}`, format, ACTIVATION_FORMAT);
  if (statement.cluster !== cluster) {
    const other = JSON.stringify(statement.cluster);
    throw new InvalidRelease('signature', `the ${purpose} has a signature for another cluster, ${other}`);
  }
  if (!isSequence(sequence) || !isHash(release) || !(canary === null || isCanary(canary))) {
    throw new InvalidRelease('format', `the ${purpose} is malformed`);
  }
  const { text, key, signature } = signed as Signed;
  return { activation: { cluster, sequence, release, canary }, signed: { text, key, signature } };
}

/**
 * Whether two activations serve the same releases with the same canary share, whatever their sequence
 * numbers.
 */
export function serveAlike(a: Activation, b: Activation): boolean {
  return (
    a.release === b.release &&
    a.canary?.release === b.canary?.release &&
    a.canary?.percent === b.canary?.percent
  );
}

function isSequence(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value > 0;
}

function isCanary(value: unknown): value is Activation['canary'] {
  if (!isRecord(value)) return false;
  return (
    isHash(value.release) && typeof value.percent === 'number' && value.percent >= 0 && value.percent <= 100
  );
}
