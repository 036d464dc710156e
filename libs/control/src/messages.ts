// The messages of proto/samovar/v1/control.proto, which documents them. An absent field is undefined.

import type { ChangeSummary, CanaryStatus, Progress } from '@samovar/publishing';
import type * as api from '@samovar/publishing';

export type { Progress };

export interface CompileRequest {
  readonly paths: readonly string[];
}

export interface PublishRequest extends CompileRequest, RollbackRequest {
  readonly canary?: number;
  readonly dryRun: boolean;
}

export interface PromoteRequest {
  readonly message: string;
}

export interface RollbackRequest extends PromoteRequest {
  readonly release: string;
}

export interface ListReleasesRequest {
  readonly limit: number;
}

export interface CompileEvent {
  readonly progress?: Progress;
  readonly compilation?: Compilation;
}

export interface ChangeEvent {
  readonly progress?: Progress;
  readonly outcome?: Outcome;
}

export interface Compilation {
  readonly release?: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly changes: readonly Change[];
  readonly templates: number;
  readonly compiled: number;
  readonly millis: number;
}

export interface Diagnostic {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  readonly excerpt: string;
}

export type Change = Pick<api.Change, 'kind' | 'path' | 'status'>;

export interface Outcome {
  readonly result: api.Outcome['result'];
  readonly release?: string;
  readonly previous?: string;
  readonly canary?: number;
  readonly compilation?: Compilation;
  readonly changes: readonly Change[];
  readonly edges: readonly EdgeAnswer[];
  readonly millis: number;
}

export interface EdgeAnswer extends Omit<api.EdgeAnswer, 'reason'> {
  readonly reason?: string;
}

export interface ListReleasesResponse {
  readonly releases: readonly Release[];
}

export interface Release extends Pick<
  api.HistoryEntry,
  'sequence' | 'action' | 'state' | 'operator' | 'message'
> {
  readonly id: string;
  readonly time: string;
  readonly canary?: number;
  readonly changes: ChangeSummary;
}

export interface Status {
  readonly cluster: string;
  readonly connected: boolean;
  readonly release?: string;
  readonly candidate?: string;
  readonly canary?: CanaryStatus;
  readonly edges: readonly Edge[];
}

export interface Edge extends Pick<api.EdgeStatus, 'id' | 'health' | 'lagMillis' | 'requests' | 'errors'> {
  readonly release?: string;
  readonly canary?: string;
  readonly lastSeen: string;
  readonly refusal?: { readonly release?: string; readonly reason: string };
}
