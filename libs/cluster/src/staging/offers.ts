import type { Settings } from '@samovar/config';
import { type SigningKey, signActivation, sizeOf } from '@samovar/release';
import { randomUUID } from 'node:crypto';
import type { Link, PutOptions } from '../links/link';
import { type Message, encodeMessage } from '../protocol/messages';
import { trySend } from '../protocol/try-send';
import type { Fleet } from './fleet';
import type { Lease } from './lease';
import type { RedisReconciler } from './redis-reconciler';
import { type ClusterState, activationOf } from './state';
import { type Progress, type Votes, VotingRound } from './voting-round';

/**
 * An offer carries its new artifacts only up to this size, because Redis copies a message for every edge and
 * disconnects a subscriber whose buffer grows too large.
 */
const INLINE_BYTES = 128 * 1024;
/**
 * A release has three levels: the manifest's root, its pages, and the contents. An edge finds damage in one
 * level only after the level above is repaired, so an offer may have to be repeated once for each.
 */
const RELEASE_LEVELS = 3;

export interface OfferOptions extends PutOptions {
  readonly onProgress?: Progress;
}

export type Count = () => [done: number, total: number];

interface OffersOptions {
  readonly link: Link;
  readonly key: SigningKey;
  readonly settings: Settings;
  readonly fleet: Fleet;
  readonly lease: Lease;
  readonly reconciler: RedisReconciler;
  /** Resolves when the count is complete, or after `cluster.deadline`. */
  wait(count: Count, onProgress?: Progress): Promise<void>;
}

/** Offers states to the edges, one at a time, and collects their votes. */
export class Offers {
  /** The offer that has been neither withdrawn nor taken. */
  private round: VotingRound | null = null;
  private isVoting = false;

  constructor(private readonly options: OffersOptions) {}

  async make(state: ClusterState, options: OfferOptions): Promise<Votes> {
    let votes = await this.runRound(state, options);
    // Edges report the artifacts that they find damaged. Staging has stored those again by now, so the
    // offer is repeated.
    for (let level = 0; level < RELEASE_LEVELS && isOnlyDamage(votes); level++)
      votes = await this.runRound(state, options);
    return votes;
  }

  async withdraw(): Promise<void> {
    const { round, options } = this;
    this.round = null;
    options.reconciler.forgetOffer();
    if (round) await trySend(options.lease, 'edge', { type: 'withdrawal', round: round.id });
  }

  /** Ends the offer, and gives its round if it was for the activation with this number. */
  take(sequence: number): VotingRound | null {
    const { round } = this;
    this.round = null;
    return round?.sequence === sequence ? round : null;
  }

  noteVote({ round, from, refusal }: Message<'vote'>): void {
    if (this.isVoting && round === this.round?.id) this.round.record(from, refusal);
  }

  /** An edge that joins during a vote gets the offer too. */
  noteGreeting(id: string): void {
    if (this.isVoting && this.round?.startAwaiting(id))
      void this.options.lease.send({ id }, this.round.message).catch(() => undefined);
  }

  noteFarewell(id: string): void {
    this.round?.stopAwaiting(id);
  }

  private async runRound(state: ClusterState, { onProgress, evenIfFull }: OfferOptions): Promise<Votes> {
    const { link, key, settings, fleet, lease, reconciler } = this.options;
    const added = await reconciler.storeOffer(state, { evenIfFull });
    const isInline = sizeOf(added) <= INLINE_BYTES;
    if (!isInline) await reconciler.archiveOffer();
    const id = randomUUID();
    const signed = signActivation(key, 'offer', activationOf(link.cluster, state));
    const message = encodeMessage({ type: 'offer', round: id, signed }, isInline ? added : undefined);
    const round = (this.round = new VotingRound(id, state.sequence, message, fleet));
    this.isVoting = true;
    try {
      await lease.send('edge', message);
      // An edge refuses once its own `cluster.initTimeout` is up, and that vote must still be heard.
      const latest = performance.now() + settings['cluster.initTimeout'] + settings['cluster.deadline'];
      do await this.options.wait(() => [round.answered, round.answered + round.pending], onProgress);
      while (round.awaitsStart && performance.now() < latest);
    } finally {
      this.isVoting = false;
    }
    return round.votes();
  }
}

function isOnlyDamage({ refused }: Votes): boolean {
  return refused.length > 0 && refused.every(({ kind }) => kind === 'hash');
}
