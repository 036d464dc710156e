import { createHash } from 'node:crypto';
import { type Artifacts, hashOf } from './artifacts';
import { Pacer } from './pacer';

const CHUNK_BYTES = 1 << 20;

/** A source may check its artifacts to choose between copies, and `loadRelease` then need not hash them again. */
const knownHashes = new WeakMap<Uint8Array, string>();

/** Those of `hashes` that `artifacts` has unaltered. It never holds the event loop for long. */
export async function intactArtifacts(
  hashes: Iterable<string>,
  artifacts: Artifacts,
): Promise<Map<string, Uint8Array>> {
  const intact = new Map<string, Uint8Array>();
  const pacer = new Pacer();
  for (const hash of hashes) {
    const bytes = artifacts.get(hash);
    if (!bytes) continue;
    const actual =
      knownHashes.get(bytes) ??
      (bytes.length > CHUNK_BYTES ? await hashInChunks(bytes, pacer) : hashOf(bytes));
    if (actual === hash) {
      knownHashes.set(bytes, hash);
      intact.set(hash, bytes);
    }
    if (pacer.isDue) await pacer.pause();
  }
  return intact;
}

async function hashInChunks(bytes: Uint8Array, pacer: Pacer): Promise<string> {
  const hash = createHash('sha256');
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    hash.update(bytes.subarray(at, at + CHUNK_BYTES));
    if (pacer.isDue) await pacer.pause();
  }
  return hash.digest('hex');
}
