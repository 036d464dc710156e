import { Injectable } from '@nestjs/common';
import { type ClusterState, type Delivery, Leader, type Votes } from '@samovar/cluster';
import { NO_SOURCES, type ReleaseBundle, changesBetween, summarise } from '@samovar/compile-service';
import { traced } from '@samovar/telemetry';
import type { Activation, Caller, Change, EdgeAnswer, Outcome, Progress } from '../api';
import { OperationError } from '../errors';
import { edgesNeeded, requiredEdges } from '../guards/required-edges';
import type { Review } from '../guards/review';
import { HistoryService } from '../history/history.service';
import { StagingMetrics } from '../metrics/staging-metrics';
import { RetiredAssetsService } from './retired-assets.service';

/** What the fleet is to serve. */
export interface Target {
  readonly live: ReleaseBundle;
  readonly canary: { readonly bundle: ReleaseBundle; readonly percent: number } | null;
}

/** Who asks for a change, and on what terms. */
export interface Intent {
  readonly action: Activation['action'];
  readonly caller: Caller;
  readonly message: string;
  /** How many edges must accept it, as `staging.requireEdges` is written. */
  readonly quorum?: string;
  readonly review: Review;
}

export interface Plan extends Intent, Target {
  readonly dryRun?: boolean;
}

export type Effect = Omit<Outcome, 'compilation' | 'warnings' | 'millis'>;

/**
 * Changes what the fleet serves, in three steps: the edges get ready, the record is written, and the
 * edges switch. A failure before the record is written changes nothing, and a later one only delays the switch.
 * The caller runs one change at a time.
 */
@Injectable()
export class Activator {
  constructor(
    private readonly leader: Leader,
    private readonly history: HistoryService,
    private readonly metrics: StagingMetrics,
    private readonly retiredAssets: RetiredAssetsService,
  ) {}

  /** Whether the cluster has been given a release that the record knows nothing of. */
  get isRecordBehind(): boolean {
    return this.leader.isRecordBehind;
  }

  /** Why no visitor gets the latest change yet, or null if some do or no edge is known. */
  get whyUndelivered(): string | null {
    const { isAnnounced, fleet, sequence } = this.leader;
    if (!isAnnounced) return 'staging cannot write it to Redis';
    const known = fleet.all();
    const hasArrived = known.length === 0 || known.some(({ heartbeat }) => heartbeat.sequence >= sequence);
    return hasArrived ? null : 'no edge has switched to it';
  }

  /** Gives the cluster the last recorded activation. This also finishes a change that a crash interrupted. */
  async restore(): Promise<void> {
    const { current } = this.history;
    if (!current) return this.leader.restore(null);
    const live = await this.history.bundle(current.live);
    const canary = current.canary && {
      bundle: await this.history.bundle(current.canary.release),
      percent: current.canary.percent,
    };
    await this.leader.restore(stateOf(current.sequence, { live, canary }));
    this.retiredAssets.update();
  }

  async apply(plan: Plan): Promise<Effect> {
    const { caller } = plan;
    const changes = await this.changesOf(plan);
    const effect = {
      release: (plan.canary?.bundle ?? plan.live).release.id,
      previous: this.history.current?.live ?? null,
      canary: plan.canary?.percent ?? null,
      changes,
      edges: [],
    };
    if (plan.dryRun) return { ...effect, result: 'dry-run' };
    if (this.isAlreadyActive(plan)) {
      this.checkDelivery(plan, effect.release);
      return { ...effect, result: 'unchanged' };
    }

    const started = performance.now();
    const state = stateOf(this.leader.nextSequence, plan);
    // Ending a canary needs no vote, because every edge has the live release already.
    const votes =
      this.onlyEndsCanary(plan) && !plan.quorum
        ? null
        : await traced('offer', () =>
            this.leader.prepare(state, {
              onProgress: reporter('announcing', caller),
              evenIfFull: plan.action === 'rollback',
            }),
          );
    if (votes && votes.refused.length > 0) {
      this.metrics.countRefusals(votes.refused.length);
      return { ...effect, result: 'refused', edges: answersToOffer(votes) };
    }

    try {
      if (votes && plan.quorum) await plan.review.check(requiredEdges, { quorum: plan.quorum, votes });
      await traced('record', () => this.record(state.sequence, plan, changes));
    } catch (error) {
      await this.leader.abort();
      throw error;
    }
    const delivery = await traced('switch', () => this.leader.commit(state, reporter('switching', caller)));
    if (delivery.switched.length > 0) this.metrics.countPropagation(performance.now() - started);
    void this.history.prune().then(() => this.retiredAssets.update());
    this.checkDelivery(plan, effect.release);
    return { ...effect, result: 'done', edges: answersToCommit(delivery, votes) };
  }

  /**
   * A change that has reached no edge is a failure if it is a rollback or asks for edges, and otherwise gets
   * a warning. It is an error rather than a new `result`, which a 0.1.0 client would take for success.
   */
  private checkDelivery({ action, quorum = '0', review }: Plan, release: string): void {
    const reason = this.whyUndelivered;
    if (reason === null) return;
    const problem = `the ${action} is recorded, but has not reached the edges: ${reason}`;
    if (action !== 'rollback' && (review.isForced || edgesNeeded(quorum, 1) === 0))
      return void review.warnings.push(`${problem}. Visitors do not get ${release} yet`);
    throw new OperationError('pending', problem, {
      remedy: `Do not repeat it: each edge goes to ${release} as soon as it can. Watch "samovar status".`,
    });
  }

  private async record(sequence: number, plan: Plan, changes: readonly Change[]): Promise<void> {
    const { action, live, canary, message, caller } = plan;
    const activation = {
      sequence,
      action,
      live: live.release.id,
      canary: canary && { release: canary.bundle.release.id, percent: canary.percent },
      operator: caller.operator,
      time: Date.now(),
      message,
      changes: summarise(changes),
      commit: this.history.commitOf((canary?.bundle ?? live).release.id),
    };
    await this.history.record(activation, canary ? [live, canary.bundle] : [live]);
  }

  /** Lists the changes as the affected visitors see them: when a canary ends, they start from the canary. */
  private async changesOf(plan: Plan): Promise<Change[]> {
    const { current } = this.history;
    const from = this.onlyEndsCanary(plan) ? current?.canary?.release : current?.live;
    const before = from === undefined ? NO_SOURCES : await this.history.snapshot(from);
    return changesBetween(before, (plan.canary?.bundle ?? plan.live).snapshot);
  }

  private onlyEndsCanary({ live, canary }: Target): boolean {
    const { current } = this.history;
    return (
      canary === null && Boolean(current?.canary) && current?.live === live.release.id && !this.isRecordBehind
    );
  }

  private isAlreadyActive({ live, canary }: Target): boolean {
    const { current } = this.history;
    return (
      !this.isRecordBehind &&
      current?.live === live.release.id &&
      current.canary?.release === canary?.bundle.release.id &&
      current.canary?.percent === canary?.percent
    );
  }
}

function stateOf(sequence: number, { live, canary }: Target): ClusterState {
  return {
    sequence,
    live: live.release,
    canary: canary && { release: canary.bundle.release, percent: canary.percent },
  };
}

function reporter(stage: Progress['stage'], { onProgress }: Caller): (done: number, total: number) => void {
  return (done, total) => onProgress?.({ stage, done, total });
}

function answersToOffer({ accepted, refused, silent }: Votes): EdgeAnswer[] {
  return [
    ...refused.map(({ edge, reason }) => ({ edge, answer: 'refused' as const, reason })),
    ...accepted.map((edge) => ({ edge, answer: 'ready' as const, reason: null })),
    ...silent.map((edge) => ({ edge, answer: 'silent' as const, reason: null })),
  ];
}

function answersToCommit({ switched, behind }: Delivery, votes: Votes | null): EdgeAnswer[] {
  const accepted = new Set(votes?.accepted);
  return [
    ...switched.map((edge) => ({ edge, answer: 'serving' as const, reason: null })),
    ...behind.map((edge) => ({
      edge,
      answer: accepted.has(edge) ? ('ready' as const) : ('silent' as const),
      reason: null,
    })),
  ];
}
