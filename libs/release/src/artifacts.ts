import { hash } from 'node:crypto';

/** Maps the `hashOf` of each artifact to its bytes. Releases share the bytes, so nobody may change them. */
export type Artifacts = ReadonlyMap<string, Uint8Array>;

/**
 * Returns those of `hashes` that it has. The caller checks the result, so a source need not be trusted.
 * @param level where the artifacts are in their release, which is asked for from the top down
 */
export type ArtifactSource = (hashes: readonly string[], level: Level) => Artifacts | Promise<Artifacts>;

export type Level = 'root' | 'pages' | 'contents';

/** Returns the SHA-256 in hexadecimal. A string is hashed as UTF-8. */
export function hashOf(content: string | Uint8Array): string {
  return hash('sha256', content, 'hex');
}

export function isHash(value: unknown): value is string {
  return typeof value === 'string' && /^[0-9a-f]{64}$/.test(value);
}

/**
 * Views bytes as a Buffer without copying. A Buffer that is posted to another thread arrives as a plain
 * Uint8Array.
 */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Copies bytes into memory of their own, because a slice keeps its whole parent buffer alive. */
export function detach(bytes: Uint8Array): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  copy.set(bytes);
  return copy;
}

export function sizeOf(artifacts: Artifacts): number {
  let size = 0;
  for (const bytes of artifacts.values()) size += bytes.length;
  return size;
}
