import { Injectable } from '@nestjs/common';
import { type ClusterState, type Delivery, Leader, type Votes } from '@samovar/cluster';
import { type ReleaseBundle, NO_SOURCES, changesBetween, summarise } from '@samovar/compile-service';
import type { Activation, Caller, Change, EdgeAnswer, Outcome, Progress } from '../api';
import { HistoryService } from '../history/history.service';
import { StagingMetrics } from '../metrics/staging-metrics';

/** What the fleet is to serve. */
export interface Target {
  readonly live: ReleaseBundle;
  readonly canary: { readonly bundle: ReleaseBundle; readonly percent: number } | null;
}

export interface Plan extends Target {
  readonly action: Activation['action'];
  readonly message: string;
  readonly dryRun?: boolean;
}

export type Effect = Omit<Outcome, 'compilation' | 'millis'>;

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
  ) {}

  /** Whether the cluster has been given a release that the record knows nothing of. */
  get isRecordBehind(): boolean {
    return this.leader.isRecordBehind;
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
  }

  async apply(plan: Plan, caller: Caller): Promise<Effect> {
    const changes = await this.changesOf(plan);
    const effect = {
      release: (plan.canary?.bundle ?? plan.live).release.id,
      previous: this.history.current?.live ?? null,
      canary: plan.canary?.percent ?? null,
      changes,
      edges: [],
    };
    if (plan.dryRun) return { ...effect, result: 'dry-run' };
    if (this.isAlreadyActive(plan)) return { ...effect, result: 'unchanged' };

    const started = performance.now();
    const state = stateOf(this.leader.nextSequence, plan);
    // Ending a canary needs no vote, because every edge has the live release already.
    const votes = this.onlyEndsCanary(plan)
      ? null
      : await this.leader.prepare(state, {
          onProgress: reporter('announcing', caller),
          evenIfFull: plan.action === 'rollback',
        });
    if (votes && votes.refused.length > 0) {
      this.metrics.countRefusals(votes.refused.length);
      return { ...effect, result: 'refused', edges: answersToOffer(votes) };
    }

    await this.record(state.sequence, plan, changes, caller);
    const delivery = await this.leader.commit(state, reporter('switching', caller));
    if (delivery.switched.length > 0) this.metrics.countPropagation(performance.now() - started);
    this.history.prune();
    return { ...effect, result: 'done', edges: answersToCommit(delivery, votes) };
  }

  private async record(
    sequence: number,
    plan: Plan,
    changes: readonly Change[],
    caller: Caller,
  ): Promise<void> {
    const { action, live, canary, message } = plan;
    const activation = {
      sequence,
      action,
      live: live.release.id,
      canary: canary && { release: canary.bundle.release.id, percent: canary.percent },
      operator: caller.operator,
      time: Date.now(),
      message,
      changes: summarise(changes),
    };
    try {
      await this.history.record(activation, canary ? [live, canary.bundle] : [live]);
    } catch (error) {
      await this.leader.abort();
      throw error;
    }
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
