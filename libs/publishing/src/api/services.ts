import type { Difference, Finding, SiteDescription, Snapshot } from '@samovar/compile-service';
import type { Host, LoadedRelease } from '@samovar/host';
import type { Durations, FleetStatus, LogEntry, TemplateStatistics } from './fleet';
import type { AuditEntry, HistoryEntry } from './history';
import type {
  Caller,
  ChangeRequest,
  Compilation,
  CompileRequest,
  Outcome,
  PublishRequest,
  RollbackRequest,
} from './operations';
import type { WebhookDelivery } from './webhooks';

/**
 * What the control API and the console can do. Changes are audited here, but roles are the caller's
 * to check. What cannot be done is rejected with a `SamovarError`, whose message is for the operator.
 */
export interface Services {
  readonly compiles: Compiles;
  readonly publisher: Publisher;
  readonly history: History;
  readonly fleet: Fleet;
  readonly audit: Audit;
  readonly preview: Preview;
  readonly webhooks: Webhooks;
}

export interface Compiles {
  /** The last compile, whether or not it succeeded. */
  readonly latest: Compilation | null;
  /** The last compile that succeeded: what the preview shows. */
  readonly candidate: Compilation | null;
  describe(): Promise<SiteDescription>;
  /** Compiles the whole site to see how it differs from the live release, without making a candidate. */
  dryRun(onProgress?: Caller['onProgress']): Promise<Compilation>;
  compile(request: CompileRequest, caller: Caller): Promise<Compilation>;
}

/** One operation runs at a time; the others wait their turn. */
export interface Publisher {
  publish(request: PublishRequest, caller: Caller): Promise<Outcome>;
  promote(request: ChangeRequest, caller: Caller): Promise<Outcome>;
  rollback(request: RollbackRequest, caller: Caller): Promise<Outcome>;
}

export interface History {
  /** The release that was live before the present one. */
  readonly previous: string | undefined;
  /** Newest first. */
  entries(limit?: number): HistoryEntry[];
  /** The sources of a release or of the candidate; by default, of the live release. */
  snapshot(release?: string): Promise<Snapshot>;
  difference(from: string, to: string): Promise<Difference>;
}

export interface Fleet {
  status(): Promise<FleetStatus>;
  statistics(): Promise<TemplateStatistics[]>;
  /** The times of the requests that `statistics` counts, but for those of 0.1.0 edges. */
  durations(): Durations;
  /** The log lines of staging and the edges, newest first. */
  logs(): Promise<LogEntry[]>;
}

export interface Audit {
  /** Newest first. */
  entries(limit?: number): AuditEntry[];
  /** Records an event that the services do not see, such as a log-in. It never rejects. */
  record(entry: Pick<AuditEntry, 'operator' | 'action' | 'outcome' | 'detail'>): Promise<void>;
  /** Anyone can send a wrong secret, so beyond an hourly limit the attempts are only logged. It never rejects. */
  recordWrongSecret(action: string, address: string): Promise<void>;
}

export interface Webhooks {
  /** Those of this process, newest first. Only the latest of the finished ones are kept. */
  deliveries(): WebhookDelivery[];
}

export interface Preview {
  /** The site's own applications, running. They start on first use. */
  host(): Promise<Host>;
  /** The candidate, or else the live release, on that host. */
  release(): Promise<LoadedRelease>;
  /** Compiles one more template beside the sources of the live release, without making a candidate. */
  scratch(name: string, text: string): Promise<Scratch>;
}

export interface Scratch {
  readonly diagnostics: readonly Finding[];
  /** Null if there are errors. */
  readonly release: LoadedRelease | null;
}
