import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

export function bearerTokenOf(authorization = ''): string | undefined {
  return /^Bearer +(.+)$/i.exec(authorization)?.[1];
}

/** Hashes a secret for use as a map key, so that the timing of a look-up reveals nothing about it. */
export function fingerprintOf(secret: string): string {
  return digestOf(secret).toString('base64url');
}

/** Compares in constant time. Hashing first hides a difference in length as well. */
export function isSameSecret(given: string, known: string): boolean {
  return timingSafeEqual(digestOf(given), digestOf(known));
}

function digestOf(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}
