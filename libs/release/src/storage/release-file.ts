import { isHash } from '../artifacts';
import { InvalidRelease } from '../errors';
import { isRecord } from '../json';
import { type Release, loadRelease } from '../release';
import type { Keyring, SigningKey } from '../signing/keys';
import { decodePack, encodePack, indexPack } from './pack';

/** The git commit that a release was built from. It is no part of the release's id. */
export interface Commit {
  readonly id: string;
  /** Whether the sources differed from that commit. */
  readonly isDirty: boolean;
}

/** A whole release as one file. The same release, key and commit give the same bytes. */
export function encodeReleaseFile({ hash, artifacts }: Release, key?: SigningKey, commit?: Commit): Buffer {
  const statement = { release: hash, commit };
  return encodePack('release', { ...statement, signed: key?.sign('release', statement) }, artifacts);
}

/**
 * Hashes are always checked. Given `keys`, the file must also be signed by one of them.
 * @throws InvalidRelease, whose message completes "cannot use FILE: ..."
 */
export async function decodeReleaseFile(bytes: Uint8Array, keys?: Keyring): Promise<Release> {
  const { header, artifacts } = decodePack('release', bytes);
  const { release } = statementOf(header, keys);
  if (!isHash(release)) throw new InvalidRelease('format', 'it names no release');
  return loadRelease(release, () => artifacts);
}

/** The commit that a release file records, if any. @throws InvalidRelease as `decodeReleaseFile` does */
export function commitOfReleaseFile(bytes: Uint8Array, keys?: Keyring): Commit | undefined {
  const { commit } = statementOf(indexPack('release', bytes).header, keys);
  const isSound = isRecord(commit) && typeof commit.id === 'string' && /^[0-9a-f]{40,64}$/.test(commit.id);
  return isSound ? { id: commit.id as string, isDirty: commit.isDirty === true } : undefined;
}

function statementOf(header: unknown, keys: Keyring | undefined): Readonly<Record<string, unknown>> {
  return isRecord(header) ? (keys?.verify('release', header.signed) ?? header) : {};
}
