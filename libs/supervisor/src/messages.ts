import type { Snapshot } from '@samovar/telemetry';
import type { WorkerConfig } from './worker-config';

/** A message from the primary to a worker. */
export type PrimaryMessage =
  | { readonly type: 'start'; readonly config: WorkerConfig }
  | { readonly type: 'listen'; readonly port: number }
  | { readonly type: 'ping' | 'measure' | 'stop' };

/** A message from a worker to the primary. */
export type WorkerMessage =
  | { readonly type: 'started' | 'switched' | 'pong' | 'stopping' }
  | { readonly type: 'listening'; readonly url: string }
  | { readonly type: 'failed'; readonly problem: string }
  | { readonly type: 'measured'; readonly snapshot: Snapshot };
