import { isHash } from '../artifacts';
import { InvalidRelease } from '../errors';
import { isRecord } from '../json';
import { type Release, loadRelease } from '../release';
import type { Keyring, SigningKey } from '../signing/keys';
import { decodePack, encodePack } from './pack';

/** A whole release as one file. The same release and key give the same bytes. */
export function encodeReleaseFile({ hash, artifacts }: Release, key?: SigningKey): Buffer {
  return encodePack('release', { release: hash, signed: key?.sign('release', { release: hash }) }, artifacts);
}

/**
 * Hashes are always checked. Given `keys`, the file must also be signed by one of them.
 * @throws InvalidRelease, whose message completes "cannot use FILE: ..."
 */
export async function decodeReleaseFile(bytes: Uint8Array, keys?: Keyring): Promise<Release> {
  const { header, artifacts } = decodePack('release', bytes);
  const { release } = isRecord(header)
    ? (keys?.verify('release', header.signed) ?? header)
    : { release: null };
  if (!isHash(release)) throw new InvalidRelease('format', 'it names no release');
  return loadRelease(release, () => artifacts);
}
