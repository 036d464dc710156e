import { BadValue } from './values';

const SECRET_PREFIX = 'whsec_';

export function parseWebhookUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url.href;
  throw new BadValue('an http or https URL');
}

/** Gives the bytes of the signing key. Standard Webhooks writes them in base64, after its prefix. */
export function parseWebhookSecret(text: string): Uint8Array {
  const secret = text.trim();
  if (!secret.startsWith(SECRET_PREFIX)) return Buffer.from(secret);
  const encoded = secret.slice(SECRET_PREFIX.length);
  if (/^[A-Za-z0-9+/]{2,}={0,2}$/.test(encoded)) return Buffer.from(encoded, 'base64');
  throw new BadValue(`base64 after "${SECRET_PREFIX}"`);
}
