import { hash } from 'node:crypto';

/** Contents by their `hashOf`. Nobody may change the bytes. */
export type Artifacts = ReadonlyMap<string, Uint8Array>;

/** Gives what it has of `hashes`. What it gives is checked, so it need not be trusted. */
export type ArtifactSource = (hashes: readonly string[]) => Artifacts | Promise<Artifacts>;

/** SHA-256 in hexadecimal; of a string, that of its UTF-8. */
export function hashOf(content: string | Uint8Array): string {
  return hash('sha256', content, 'hex');
}

export function isHash(value: unknown): value is string {
  return typeof value === 'string' && /^[0-9a-f]{64}$/.test(value);
}

/** The same memory as a Buffer, which a copy made for another thread no longer is. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A copy with memory of its own. A slice that is kept would keep all that it was cut from. */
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
