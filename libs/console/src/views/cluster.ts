import type { int } from '@samovar/sdk';
import type { Listing } from './lists';

// These shapes repeat part of @samovar/publishing's, because importing that library would make every build
// of the console read its types, and Nest's. The compiler checks in pages/cluster.ts that they agree.

export interface Canary {
  readonly release: string;
  readonly percent: number;
}

export interface ChangeCounts {
  readonly added: number;
  readonly modified: number;
  readonly removed: number;
  /** The first few of the changed paths. */
  readonly paths: readonly string[];
}

export interface HistoryEntry {
  readonly sequence: number;
  readonly action: string;
  readonly release: string;
  readonly live: string;
  readonly canary: Canary | null;
  readonly state: string;
  readonly operator: string;
  readonly time: number;
  readonly message: string;
  readonly changes: ChangeCounts;
  readonly commit?: { readonly id: string; readonly isDirty: boolean };
}

export interface AuditEntry {
  readonly time: number;
  readonly operator: string;
  readonly action: string;
  readonly outcome: string;
  readonly detail: string;
}

export interface Tally {
  readonly requests: number;
  readonly errors: number;
}

export interface ShownEdge extends Tally {
  readonly id: string;
  readonly health: string;
  readonly workers: number;
  readonly release: string | null;
  readonly canary: string | null;
  readonly applications?: string;
  readonly lagMillis: number;
  readonly lastSeen: number;
  /** The counts for one second, or null if they are not known. */
  readonly rates: Tally | null;
  readonly refusal: {
    readonly kind: string;
    readonly reason: string;
    readonly release: string | null;
  } | null;
}

export interface CanarySide extends Tally {
  /** The requests that the figures below cover. */
  readonly measured: number;
  readonly notFound: number;
  readonly medianMillis: number | null;
  readonly p95Millis: number | null;
}

export interface ShownCanary extends Canary {
  readonly onCanary: CanarySide;
  readonly onLive: CanarySide;
}

export interface FleetView {
  readonly cluster: string;
  readonly connected: boolean;
  readonly live: string | null;
  readonly canary: ShownCanary | null;
  readonly edges: readonly ShownEdge[];
  readonly healthy: number;
  /** The sum over the edges whose rates are known, or null if there are none. */
  readonly rates: Tally | null;
  /** How many edges that sum covers. */
  readonly reporting: number;
  readonly redisMemory: { readonly usedBytes: number; readonly maxBytes: number | null } | null;
  readonly problems: readonly string[];
}

export interface WebhookDelivery {
  readonly webhook: string;
  readonly event: string;
  readonly release: string | null;
  readonly time: number;
  readonly state: string;
  readonly attempts: int;
  readonly problem: string | null;
}

export interface ShownRelease {
  readonly entry: HistoryEntry;
  /** What was live before, if the two can still be compared. */
  readonly base: string | null;
  readonly canRestore: boolean;
}

export declare class ClusterFunctions {
  getFleet(): Promise<FleetView>;
  /** The last change to what the fleet serves. */
  getActivation(): HistoryEntry | undefined;
  /** Lists the latest changes to the fleet, newest first. */
  getActivations(limit: int): HistoryEntry[];
  getPreviousRelease(): string | undefined;
  getReleases(part: int | null): Listing<ShownRelease>;
  /** The latest entry of each release that has not been pruned, newest first. */
  getKeptReleases(): HistoryEntry[];
  /** The events that have not reached their webhook, and the latest few that have. */
  getWebhookDeliveries(): WebhookDelivery[];
  getAuditTrail(query: string | null, part: int | null): Listing<AuditEntry>;
}
