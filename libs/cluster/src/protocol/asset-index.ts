// Static files that the active releases no longer have stay in Redis while their releases are kept. An index
// lists them, and a signed statement names the index, so that nobody who can write to Redis can add a file.

import { type Artifacts, type Keyring, type SigningKey, hashOf, isHash, parseJson } from '@samovar/release';

const FORMAT = 1;

/** The name under which the signed statement is stored, beside the index and the files. */
export const STATEMENT = 'statement';

export interface RetiredAsset {
  readonly path: string;
  readonly hash: string;
  readonly contentType: string;
  /** When the last release that had it stopped being served, in milliseconds since 1970. */
  readonly retired: number;
}

/** Gives the index and, last, the statement that names it. */
export function encodeAssetIndex(
  key: SigningKey,
  { cluster, sequence }: { readonly cluster: string; readonly sequence: number },
  assets: readonly RetiredAsset[],
): Artifacts {
  const index = Buffer.from(JSON.stringify(assets));
  const signed = key.sign('assets', { format: FORMAT, cluster, sequence, index: hashOf(index) });
  return new Map([
    [hashOf(index), index],
    [STATEMENT, Buffer.from(JSON.stringify(signed))],
  ]);
}

/**
 * Gives the hash of the index, or null if the statement is for another cluster or is older than `oldest`.
 * @throws InvalidRelease unless one of the keys signed it
 */
export function verifyAssetIndex(
  keys: Keyring,
  cluster: string,
  oldest: number,
  bytes: Uint8Array,
): string | null {
  const statement = keys.verify('assets', parseJson(bytes));
  const isCurrent =
    statement.format === FORMAT && statement.cluster === cluster && Number(statement.sequence) >= oldest;
  return isCurrent && isHash(statement.index) ? statement.index : null;
}
