import type { Log } from '@samovar/sdk';
import type { Link } from '../links/link';
import type { Message, Refusal } from '../protocol/messages';
import { post } from '../protocol/post';
import type { Refused } from './refusals';
import type { Traffic } from './traffic';

/** How many artifacts an edge asks staging to store again at a time. */
const MOST_DAMAGED = 10_000;
const MOST_REASONS = 16;

type Standing = Pick<
  Message<'heartbeat'>,
  'proof' | 'challenge' | 'sequence' | 'release' | 'canary' | 'isRefusing'
>;

export interface ReporterOptions {
  readonly link: Link;
  readonly log: Log;
  /** What `status` calls this edge, such as `HOST:PORT`. The workers of one edge share it. */
  readonly name: string;
  /** Tells the workers of one edge apart. A replacement should take the number of the one that died. */
  readonly worker?: number;
  /** Called once for each refusal, however often its cause is met again. It is already logged. */
  readonly onRefusal?: (refusal: Refusal) => void;
}

/** Tells staging, and the log, how an edge is doing. */
export class Reporter {
  /** The latest, until the edge next switches. */
  refusal: Refusal | null = null;
  private readonly reasons = new Set<string>();
  private hasLeft = false;

  constructor(
    private readonly options: ReporterOptions,
    private readonly traffic: Traffic,
    private readonly standing: () => Standing,
  ) {}

  /**
   * Gives how many may have heard.
   * @param occasion a greeting follows a time in which the edge may have missed something
   */
  async beat(occasion: 'routine' | 'greeting' | 'refusal' = 'routine'): Promise<number> {
    const { link, name, worker = 0 } = this.options;
    if (!link.isConnected || this.hasLeft) return 0;
    const { proof, ...standing } = this.standing();
    return post(link, 'staging', {
      type: 'heartbeat',
      from: link.id,
      name,
      worker,
      isGreeting: occasion === 'greeting',
      proof: occasion === 'routine' ? null : proof,
      ...standing,
      refusal: this.refusal,
      ...this.traffic.drain(),
    });
  }

  refuse({ refusal, damaged }: Refused): void {
    const { link, log, onRefusal } = this.options;
    if (damaged.length > 0)
      void post(link, 'staging', { type: 'damage', hashes: damaged.slice(0, MOST_DAMAGED) });
    this.refusal = refusal;

    const { kind, reason, release } = refusal;
    if (this.reasons.has(reason)) return;
    if (this.reasons.size === MOST_REASONS) this.reasons.clear();
    this.reasons.add(reason);
    log.error(`refused ${release === null ? 'a release' : `release ${release}`}: ${reason}`, { kind });
    onRefusal?.(refusal);
    void this.beat('refusal');
  }

  /** The next refusal is news even if its reason is not. */
  clearRefusal(): void {
    this.refusal = null;
    this.reasons.clear();
  }

  async vote(round: string, refusal: Refusal | null): Promise<void> {
    const { link } = this.options;
    await post(link, 'staging', { type: 'vote', from: link.id, round, refusal });
  }

  /** Work that is still under way sends no heartbeat afterwards, which would have publishes wait for it. */
  async leave(): Promise<void> {
    this.hasLeft = true;
    const { link } = this.options;
    await post(link, 'staging', { type: 'farewell', from: link.id });
  }
}
