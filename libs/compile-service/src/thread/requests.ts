// What the compile thread can be asked. No request depends on an earlier one: where a request names
// something that the thread has not cached, the reply says so, and the caller sends it in full.

import type { Warning } from '@samovar/common';
import type { Commit } from '@samovar/release';
import type { Description } from '../description';
import type { Finding } from '../findings';
import type { Selection } from '../selection';
import type { Snapshot } from '../snapshot';
import type { BuildDelta } from './build-delta';

export interface CompileApi {
  describe(): Promise<Description>;
  /** Reloads the configuration and the applications. Gives null if they still have the `known` fingerprint. */
  refresh(known: string | undefined): Promise<Description | null>;
  compile(request: BuildRequest, callbacks: BuildCallbacks): Promise<BuildReply>;
  compileShard(request: ShardRequest): Promise<ShardReply>;
  saveCache(): Promise<Warning | undefined>;
  close(): Promise<void>;
}

export interface BuildRequest {
  readonly selection: Selection;
  /** The release that supplies what is not selected. Its snapshot is needed only after `unknown-base`. */
  readonly base?: { readonly id: string; readonly snapshot?: Snapshot };
  /** The release is for other machines, so `release.applications` applies and its commit matters. */
  readonly isForEdges?: boolean;
  /** The id of a build that the caller holds, so that the reply need carry only the difference. */
  readonly held?: string;
  /** A compile of at least this many templates is first offered to `BuildCallbacks.distribute`. */
  readonly minToDistribute: number;
}

export type BuildReply =
  | { readonly kind: 'unknown-base' }
  | {
      readonly kind: 'built';
      readonly ok: boolean;
      readonly delta: BuildDelta;
      readonly diagnostics: readonly Finding[];
      readonly warnings: readonly Warning[];
      readonly commit?: Commit;
      /** How many templates could not be reused, wherever they were compiled. */
      readonly compiled: number;
    };

export type OnProgress = (done: number, total: number) => void;

/** How the thread reaches the caller while it works on a `BuildRequest`. */
export interface BuildCallbacks {
  readonly onProgress: OnProgress;
  /** Has templates compiled elsewhere. The thread itself compiles any that the results lack. */
  readonly distribute: (batch: TemplateBatch) => Promise<readonly ShardResult[]>;
}

/** Templates that may be divided into shards. */
export interface TemplateBatch {
  readonly names: readonly string[];
  /** All the site's templates, serialized, since those in `names` may call any other. */
  readonly sources: Uint8Array;
}

export interface ShardRequest {
  readonly names: readonly string[];
  readonly sourcesHash: string;
  /** The batch's sources, which are needed only after `unknown-sources`. */
  readonly sources?: Uint8Array;
}

export type ShardReply =
  { readonly kind: 'unknown-sources' } | { readonly kind: 'compiled'; readonly result: ShardResult };

/** A JSON array of compiled templates. It stays text so that it can be signed and sent through Redis. */
export type ShardResult = string;
