import type { Forward } from '@samovar/runtime';
import type { Log } from '@samovar/sdk';
import type { Link } from '../links/link';
import type { Message, Refusal } from '../protocol/messages';
import { packTable } from '../protocol/packed-table';
import { trySend } from '../protocol/try-send';
import type { Refused } from './refusals';
import type { TrafficStatistics } from './traffic-statistics';

/** How many artifacts an edge asks staging to store again at a time. */
const MAX_DAMAGED = 10_000;
const MAX_REASONS = 16;
const HEARTBEATS_PER_FORWARDS = 30;

type EdgeState = Pick<
  Message<'heartbeat'>,
  'proof' | 'challenge' | 'sequence' | 'release' | 'canary' | 'isRefusing'
>;

export type ApplicationsStatus = Pick<
  Message<'heartbeat'>,
  'applications' | 'canaryApplications' | 'hasEmbeddedDatabase' | 'isStarting'
>;

export interface StatusReporterOptions {
  readonly link: Link;
  readonly log: Log;
  /** The name that `samovar status` shows, such as `HOST:PORT`. The workers of one edge share it. */
  readonly name: string;
  /**
   * The number of this worker within its edge. A restarted worker should reuse the number, so that staging
   * forgets the dead one.
   */
  readonly worker?: number;
  /** How many workers serve behind this follower. The default is 1. */
  readonly workers?: number;
  /** Those of the edge's applications, which staging keeps publishes from breaking. */
  readonly forwards?: readonly Forward[];
  readonly describeApplications?: () => ApplicationsStatus;
  /** Called once for each distinct refusal, after it has been logged. */
  readonly onRefusal?: (refusal: Refusal) => void;
}

/** Sends an edge's heartbeats, votes and refusals to staging, and logs the refusals. */
export class StatusReporter {
  /** The latest refusal. It is cleared when the edge next switches releases. */
  refusal: Refusal | null = null;
  /** Whether staging has said that it reads packed statistics. */
  mayPack = false;
  private readonly reasons = new Set<string>();
  private hasLeft = false;
  private heartbeats = 0;

  constructor(
    private readonly options: StatusReporterOptions,
    private readonly traffic: TrafficStatistics,
    private readonly state: () => EdgeState,
  ) {}

  /**
   * Sends a heartbeat, and returns how many subscribers received it.
   * @param occasion `greeting` tells staging that the edge may have missed messages, as after a reconnection
   */
  async sendHeartbeat(occasion: 'routine' | 'greeting' | 'refusal' = 'routine'): Promise<number> {
    const { link, name, worker = 0, workers = 1, forwards } = this.options;
    if (!link.isConnected || this.hasLeft) return 0;
    const { proof, ...state } = this.state();
    // A greeting may reach another staging, which need not be of the same version.
    if (occasion === 'greeting') this.mayPack = false;
    const { templates, ...traffic } = this.traffic.drain();
    const isPacked = this.mayPack && templates.length > 0;
    const hasForwards = this.heartbeats++ % HEARTBEATS_PER_FORWARDS === 0 || occasion === 'greeting';
    return trySend(link, 'staging', {
      type: 'heartbeat',
      from: link.id,
      name,
      worker,
      workers,
      isGreeting: occasion === 'greeting',
      proof: occasion === 'routine' ? null : proof,
      ...state,
      ...this.options.describeApplications?.(),
      refusal: this.refusal,
      forwards: hasForwards ? forwards : undefined,
      ...traffic,
      templates: isPacked ? [] : templates,
      packedTemplates: isPacked ? packTable(templates) : null,
    });
  }

  refuse({ refusal, damaged }: Refused): void {
    const { link, log, onRefusal } = this.options;
    if (damaged.length > 0)
      void trySend(link, 'staging', { type: 'damage', hashes: damaged.slice(0, MAX_DAMAGED) });
    this.refusal = refusal;

    const { kind, reason, release } = refusal;
    if (this.reasons.has(reason)) return;
    if (this.reasons.size === MAX_REASONS) this.reasons.clear();
    this.reasons.add(reason);
    log.error(`refused ${release === null ? 'a release' : `release ${release}`}: ${reason}`, { kind });
    onRefusal?.(refusal);
    void this.sendHeartbeat('refusal');
  }

  /** Forgets past refusals, so that the next one is reported even if it has the same reason. */
  clearRefusal(): void {
    this.refusal = null;
    this.reasons.clear();
  }

  async vote(round: string, refusal: Refusal | null): Promise<void> {
    const { link } = this.options;
    await trySend(link, 'staging', { type: 'vote', from: link.id, round, refusal });
  }

  /**
   * Tells staging that the edge is leaving, and stops all heartbeats. A late one would register the edge
   * again, and publishes would wait for its vote.
   */
  async leave(): Promise<void> {
    this.hasLeft = true;
    const { link } = this.options;
    await trySend(link, 'staging', { type: 'farewell', from: link.id });
  }
}
