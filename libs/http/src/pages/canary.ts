import type { Serving } from '@samovar/cluster';
import { randomInt } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

const COOKIE = 'samovar_canary';
const TICKET = new RegExp(`(?:^|;)\\s*${COOKIE}=(\\d{1,4})\\s*(?:;|$)`);
const ATTRIBUTES = `Path=/; Max-Age=${30 * 24 * 3600}; HttpOnly; SameSite=Lax`;

/** A hundred for each percent. */
const TICKETS = 10_000;

/**
 * The release that this visitor gets. During a canary each draws a numbered ticket, kept in a cookie,
 * from which every edge works out the same side. A larger share only adds tickets, so it moves
 * nobody back; and each candidate starts at another ticket, so the same visitors do not try them all.
 */
export function chooseRelease<Release extends { readonly id: string }>(
  { live, canary }: Serving<Release>,
  request: IncomingMessage,
  response: ServerResponse,
): Release {
  if (!canary) return live;
  // A shared cache must not hand one side's page to the other.
  response.setHeader('Vary', 'Cookie');
  const ticket = heldTicket(request) ?? drawTicket(response);
  const first = parseInt(canary.release.id.slice(0, 8), 16);
  return (ticket + first) % TICKETS < (canary.percent * TICKETS) / 100 ? canary.release : live;
}

function heldTicket({ headers }: IncomingMessage): number | null {
  const digits = TICKET.exec(headers.cookie ?? '')?.[1];
  return digits === undefined ? null : Number(digits);
}

function drawTicket(response: ServerResponse): number {
  const ticket = randomInt(TICKETS);
  response.appendHeader('Set-Cookie', `${COOKIE}=${ticket}; ${ATTRIBUTES}`);
  return ticket;
}
