import { hashOf } from '@samovar/release';
import { randomUUID } from 'node:crypto';
import type { Activation, Change } from '../api';
import type { SignedContent } from './endpoint';
import { MOST_LISTED, type Purge } from './purge';

const MAX_TEXT_LENGTH = 1500;

const TYPES = {
  publish: 'release.published',
  canary: 'release.canary_started',
  promote: 'release.promoted',
  rollback: 'release.rolled_back',
} as const;

export interface WebhookEvent extends SignedContent {
  readonly type: string;
  readonly release: string | null;
  readonly time: number;
}

/** A change that was asked for and not made. */
export interface Refusal {
  readonly action: Activation['action'];
  readonly operator: string;
  readonly message: string;
  readonly release: string | null;
  readonly refusedBy: 'compiler' | 'guard' | 'edge';
  readonly reason: string;
}

/** What an activation changed for visitors. */
export interface Impact extends Purge {
  /** What was live before. */
  readonly previous: string | null;
  readonly changes: readonly Change[];
}

/** The id follows from the activation, so a successor that sends the event again gives it the same one. */
export function changeEvent(cluster: string, activation: Activation, impact: Impact): WebhookEvent {
  const { sequence, action, live, canary, operator, message, time } = activation;
  const release = canary?.release ?? live;
  const deed = {
    publish: `published ${release}`,
    canary: `published ${release} to ${canary?.percent}% of visitors`,
    promote: `promoted ${release}`,
    rollback: `rolled back to ${release}`,
  }[action];
  const changes = impact.changes
    .slice(0, MOST_LISTED)
    .map(({ kind, path, status }) => ({ kind, path, status }));
  const data = {
    cluster,
    sequence,
    release,
    canary: canary?.percent ?? null,
    operator,
    message,
    ...impact,
    changes,
  };
  const id = hashOf(JSON.stringify([cluster, sequence, time])).slice(0, 32);
  return eventOf(id, TYPES[action], time, `${operator} ${deed}${message && `: ${message}`}`, data);
}

export function refusalEvent(cluster: string, refusal: Refusal): WebhookEvent {
  const text = `a ${refusal.action} by ${refusal.operator} was refused: ${refusal.reason}`;
  const data = { cluster, ...refusal, paths: [], purgeAll: false };
  return eventOf(randomUUID().replaceAll('-', ''), 'release.refused', Date.now(), text, data);
}

function eventOf(
  id: string,
  type: string,
  time: number,
  summary: string,
  data: { readonly cluster: string; readonly release: string | null },
): WebhookEvent {
  const text = escapeForChat(`${data.cluster}: ${summary}`.slice(0, MAX_TEXT_LENGTH));
  const body = JSON.stringify({ type, timestamp: new Date(time).toISOString(), text, data });
  return { id: `msg_${id}`, type, release: data.release, time, body };
}

/** A chat would take `<!channel>` or `<URL|label>` in an operator's message for markup. */
function escapeForChat(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
