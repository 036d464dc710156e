import type { Snapshot } from '@samovar/telemetry';
import type { Plan } from '../plan';

/** From the primary to a worker. */
export type Order =
  | { readonly type: 'start'; readonly plan: Plan }
  | { readonly type: 'listen'; readonly port: number }
  | { readonly type: 'ping' | 'measure' | 'stop' };

/** From a worker to the primary. */
export type Report =
  | { readonly type: 'started' | 'switched' | 'pong' | 'stopping' }
  | { readonly type: 'listening'; readonly url: string }
  | { readonly type: 'failed'; readonly problem: string }
  | { readonly type: 'measured'; readonly snapshot: Snapshot };
