import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

export function bearerTokenOf(authorization = ''): string | undefined {
  return /^Bearer +(.+)$/i.exec(authorization)?.[1];
}

/** Stands for a secret as the key of a map, where a look-up's timing then tells nothing about it. */
export function fingerprintOf(secret: string): string {
  return digestOf(secret).toString('base64url');
}

/** In a time that depends neither on where they differ nor on whether their lengths do. */
export function isSameSecret(given: string, known: string): boolean {
  return timingSafeEqual(digestOf(given), digestOf(known));
}

function digestOf(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}
