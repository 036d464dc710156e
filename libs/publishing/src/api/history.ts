import type { ChangeSummary } from '@samovar/compile-service';
import type { Commit } from '@samovar/release';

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
  /** That of the canary if this began one, and otherwise that of `live`. */
  readonly commit?: Commit;
}

/** An activation, as the history shows it now. */
export interface HistoryEntry extends Activation {
  /** The canary if this activation began one, and otherwise `live`. */
  readonly release: string;
  /** A `kept` release can be rolled back to, and a `pruned` one cannot. Only one entry is `live`. */
  readonly state: 'live' | 'canary' | 'kept' | 'pruned';
}

export interface AuditEntry {
  readonly time: number;
  readonly operator: string;
  /** Such as `compile`, `publish` or `log-in`. */
  readonly action: string;
  readonly outcome: 'done' | 'failed' | 'denied';
  readonly release: string | null;
  /** One line for people to read. It never holds a secret. */
  readonly detail: string;
}
