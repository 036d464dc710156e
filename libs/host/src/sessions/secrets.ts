import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';

// The session id is the one secret. The store's key and the CSRF secret are derived from it, so
// neither needs storing, neither reveals the id, and both change with it.

const SECRET_BYTES = 32;

export const CSRF_PARAMETER = '_csrf';
export const CSRF_HEADER = 'x-csrf-token';

export function newSessionId(): string {
  return randomBytes(SECRET_BYTES).toString('base64url');
}

export function isSessionId(text: string): boolean {
  return /^[\w-]{43}$/.test(text);
}

/** The cookie's name keeps two sites that share a store from accepting each other's sessions. */
export function storeKeyOf(id: string, cookieName: string): string {
  return derive(id, `key of ${cookieName}`).toString('base64url');
}

/**
 * Returns a token that is masked differently each time, so that the size of a compressed page does not leak
 * it (BREACH).
 */
export function csrfTokenOf(id: string): string {
  const mask = randomBytes(SECRET_BYTES);
  return Buffer.concat([mask, xor(mask, derive(id, 'csrf'))]).toString('base64url');
}

export function isCsrfTokenOf(id: string, token: string): boolean {
  const bytes = Buffer.from(token, 'base64url');
  if (bytes.length !== 2 * SECRET_BYTES) return false;
  const secret = xor(bytes.subarray(0, SECRET_BYTES), bytes.subarray(SECRET_BYTES));
  return timingSafeEqual(secret, derive(id, 'csrf'));
}

function derive(id: string, purpose: string): Buffer {
  return createHmac('sha256', id).update(purpose).digest();
}

function xor(left: Buffer, right: Buffer): Uint8Array {
  return left.map((byte, i) => byte ^ right[i]!);
}
