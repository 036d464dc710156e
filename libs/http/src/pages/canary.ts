import type { Serving } from '@samovar/cluster';
import { randomInt } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

const COOKIE = 'samovar_canary';
const BUCKET_COOKIE = new RegExp(`(?:^|;)\\s*${COOKIE}=(\\d{1,4})\\s*(?:;|$)`);
const ATTRIBUTES = `Path=/; Max-Age=${30 * 24 * 3600}; HttpOnly; SameSite=Lax`;

/** Visitors are spread over this many buckets, so one percent of visitors is 100 buckets. */
const BUCKETS = 10_000;

/**
 * Chooses the release for a visitor. During a canary each visitor gets a random bucket, kept in a cookie so
 * that every edge makes the same choice. A canary of 10% takes 1,000 consecutive buckets, and raising it to 30%
 * extends that range, so nobody moves back to the live release. The range's offset comes from the release's
 * id, so that each canary is tried on different visitors.
 */
export function chooseRelease<Release extends { readonly id: string }>(
  { live, canary }: Serving<Release>,
  request: IncomingMessage,
  response: ServerResponse,
): Release {
  if (!canary) return live;
  // A shared cache must not give the canary's page to a visitor of the live release, or the reverse.
  response.setHeader('Vary', 'Cookie');
  const bucket = bucketFromCookie(request) ?? assignBucket(response);
  const offset = parseInt(canary.release.id.slice(0, 8), 16);
  return (bucket + offset) % BUCKETS < (canary.percent * BUCKETS) / 100 ? canary.release : live;
}

function bucketFromCookie({ headers }: IncomingMessage): number | null {
  const digits = BUCKET_COOKIE.exec(headers.cookie ?? '')?.[1];
  return digits === undefined ? null : Number(digits);
}

function assignBucket(response: ServerResponse): number {
  const bucket = randomInt(BUCKETS);
  response.appendHeader('Set-Cookie', `${COOKIE}=${bucket}; ${ATTRIBUTES}`);
  return bucket;
}
