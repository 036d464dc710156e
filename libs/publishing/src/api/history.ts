import type { ChangeSummary } from '@samovar/compile-service';

export interface Canary {
  readonly release: string;
  readonly percent: number;
}

/** One change to what the fleet serves. */
export interface Activation {
  readonly sequence: number;
  readonly action: 'publish' | 'canary' | 'promote' | 'rollback';
  /** What is live from then on, for all visitors but the canary's. */
  readonly live: string;
  readonly canary: Canary | null;
  readonly operator: string;
  /** Milliseconds since 1970, as are all times here. */
  readonly time: number;
  readonly message: string;
  readonly changes: ChangeSummary;
}

/** An activation, as the history shows it now. */
export interface HistoryEntry extends Activation {
  /** The release that it was about: the canary if it began one, else `live`. */
  readonly release: string;
  /** `kept` can be rolled back to, and `pruned` no longer. Only one entry is `live`. */
  readonly state: 'live' | 'canary' | 'kept' | 'pruned';
}

export interface AuditEntry {
  readonly time: number;
  readonly operator: string;
  /** Such as `compile`, `publish` or `log-in`. */
  readonly action: string;
  readonly outcome: 'done' | 'failed' | 'denied';
  readonly release: string | null;
  /** A line for people. Never a secret. */
  readonly detail: string;
}
