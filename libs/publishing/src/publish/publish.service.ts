import { Injectable } from '@nestjs/common';
import { SerialQueue } from '@samovar/common';
import { type ReleaseBundle, describeErrors } from '@samovar/compile-service';
import type {
  Activation,
  AuditEntry,
  Caller,
  ChangeRequest,
  Compilation,
  Outcome,
  PublishRequest,
  Publisher,
  RollbackRequest,
} from '../api';
import { CompileService, selectionOf } from '../candidates/compile.service';
import { OperationError } from '../errors';
import { AuditService } from '../history/audit.service';
import { HistoryService } from '../history/history.service';
import { StagingMetrics } from '../metrics/staging-metrics';
import { Activator, type Effect, type Plan, type Target } from './activator';

const MAX_MESSAGE_LENGTH = 1000;

type Action = Activation['action'];
type Result = Effect & { readonly compilation?: Compilation };

/** Decides what each of an operator's requests means for the fleet, one request at a time. */
@Injectable()
export class PublishService implements Publisher {
  private readonly serial = new SerialQueue();
  private isStopping = false;

  constructor(
    private readonly compiles: CompileService,
    private readonly activator: Activator,
    private readonly history: HistoryService,
    private readonly audit: AuditService,
    private readonly metrics: StagingMetrics,
  ) {}

  /** Whether neither the record nor the cluster knows of any release. */
  get isClusterNew(): boolean {
    return !this.history.current && !this.activator.isRecordBehind;
  }

  publish(request: PublishRequest, caller: Caller): Promise<Outcome> {
    const work = (): Promise<Result> => this.publishNow(request, caller);
    return request.dryRun ? this.enqueue(caller, work) : this.change(actionOf(request), caller, work);
  }

  /** Publishes the whole site, unless an operator has published first. */
  publishFirst(caller: Caller): Promise<Outcome> {
    return this.change('publish', caller, async () => {
      if (!this.isClusterNew) throw new OperationError('conflict', 'there is a release already');
      return this.publishNow({ message: 'first release' }, caller);
    });
  }

  promote(request: ChangeRequest, caller: Caller): Promise<Outcome> {
    return this.change('promote', caller, async () => {
      this.requireUnchanged(request);
      this.requireCurrentRecord();
      const canary = this.history.current?.canary;
      if (!canary) {
        throw new OperationError('conflict', 'there is no canary to promote', {
          remedy: 'Start one with "samovar publish --canary 10".',
        });
      }
      return this.makeLive(
        'promote',
        await this.history.bundle(canary.release),
        checkedMessageOf(request),
        caller,
      );
    });
  }

  rollback(request: RollbackRequest, caller: Caller): Promise<Outcome> {
    return this.change('rollback', caller, async () => {
      if (!request.release) this.requireCurrentRecord();
      const { current, previous } = this.history;
      const name = request.release || (current?.canary ? current.live : previous);
      if (!name) throw new OperationError('conflict', 'there is no earlier release to roll back to');
      const bundle = await this.history.bundle(name);
      const { id } = bundle.release;
      if (!this.history.hasBeenServed(id)) {
        throw new OperationError('conflict', `release ${id} has never been published`, {
          remedy: `Publish it with "samovar publish --release ${id}".`,
        });
      }
      return this.makeLive('rollback', bundle, checkedMessageOf(request), caller);
    });
  }

  /** Ends the canary that this activation began, unless an operator has acted first. */
  endCanary(activation: Activation, message: string, caller: Caller): Promise<Outcome> {
    return this.change('rollback', caller, async () => {
      if (this.history.current !== activation)
        throw new OperationError('conflict', 'the canary has already changed');
      return this.makeLive('rollback', await this.history.bundle(activation.live), message, caller);
    });
  }

  /** Makes a bundle live even if templates that failed are missing from it, which `serve` needs. */
  activate(bundle: ReleaseBundle, message: string, caller: Caller): Promise<Outcome> {
    return this.enqueue(caller, () => this.makeLive('publish', bundle, message, caller));
  }

  /** Lets the change under way finish, and rejects those that are waiting. */
  close(): Promise<void> {
    this.isStopping = true;
    return this.serial.idle();
  }

  private async publishNow(request: PublishRequest, caller: Caller): Promise<Result> {
    const { release, paths = [], canary, dryRun } = request;
    this.requireUnchanged(request);
    this.checkPublish(request);
    const plan = { action: actionOf(request), message: checkedMessageOf(request), dryRun };
    const send = async (bundle: ReleaseBundle): Promise<Effect> =>
      this.activator.apply({ ...plan, ...(await this.targetOf(bundle, canary)) }, caller);
    if (release) return send(await this.history.bundle(release));

    const attempt = await this.compiles.attempt(selectionOf(paths), caller);
    if (!dryRun) await this.compiles.makeCandidate(attempt, caller);
    const { compilation, bundle } = attempt;
    return { ...(compilation.release ? await send(bundle) : this.compileFailure()), compilation };
  }

  private checkPublish({ release, paths = [], canary, dryRun }: PublishRequest): void {
    if (release && paths.length > 0)
      throw new OperationError('invalid', 'give paths or a release, but not both');
    if (canary !== undefined && !(Number.isInteger(canary) && canary >= 1 && canary <= 99)) {
      throw new OperationError('invalid', "a canary's percentage must be a whole number from 1 to 99");
    }
    if (paths.length > 0 || canary !== undefined) this.requireCurrentRecord();
    const { current } = this.history;
    if (!current && canary !== undefined) {
      throw new OperationError('conflict', 'a canary needs a live release beside it', {
        remedy: 'Publish one first.',
      });
    }
    // The sources hold the canary's changes, so a plain publish would promote them unnoticed.
    if (current?.canary && canary === undefined && !dryRun && !this.activator.isRecordBehind) {
      throw new OperationError('conflict', `canary ${current.canary.release} is running`, {
        remedy: 'End it with "samovar promote" or "samovar rollback" first, or replace it with --canary.',
      });
    }
  }

  /** Guards changes that build on the recorded live release: an outdated record would silently roll the fleet back. */
  private requireCurrentRecord(): void {
    if (!this.activator.isRecordBehind) return;
    throw new OperationError('conflict', "staging's data folder lacks what the edges are serving", {
      remedy: 'Publish the whole site first.',
    });
  }

  /** This check runs inside the queue, because another change may have been waiting ahead of this one. */
  private requireUnchanged({ seen }: ChangeRequest): void {
    const { current } = this.history;
    if (seen === undefined || !current || current.sequence === seen) return;
    throw new OperationError(
      'conflict',
      `${current.operator} has changed the fleet since that page was shown`,
      {
        remedy: 'Look at what is live now, and try again.',
      },
    );
  }

  private async targetOf(bundle: ReleaseBundle, percent: number | undefined): Promise<Target> {
    const live = percent === undefined ? undefined : await this.history.live();
    if (!live || percent === undefined) return { live: bundle, canary: null };
    if (live.release.id === bundle.release.id) {
      throw new OperationError(
        'conflict',
        `release ${live.release.id} is live already, so it cannot be a canary`,
      );
    }
    return { live, canary: { bundle, percent } };
  }

  private makeLive(
    action: Plan['action'],
    live: ReleaseBundle,
    message: string,
    caller: Caller,
  ): Promise<Effect> {
    return this.activator.apply({ action, live, canary: null, message }, caller);
  }

  private compileFailure(): Effect {
    const previous = this.history.current?.live ?? null;
    return { result: 'compile-failed', release: null, previous, canary: null, changes: [], edges: [] };
  }

  private async change(action: Action, caller: Caller, work: () => Promise<Result>): Promise<Outcome> {
    let outcome: Outcome | undefined;
    try {
      return (outcome = await this.audit.attempt(
        caller.operator,
        action,
        () => this.enqueue(caller, work),
        auditOf,
      ));
    } finally {
      this.metrics.countChange(action, outcome?.result ?? 'error');
    }
  }

  private enqueue(caller: Caller, work: () => Promise<Result>): Promise<Outcome> {
    if (!this.serial.isIdle) caller.onProgress?.({ stage: 'waiting', done: 0, total: 0 });
    return this.serial.run(async () => {
      if (this.isStopping)
        throw new OperationError('unavailable', 'staging is shutting down, and has changed nothing');
      const started = performance.now();
      const { compilation = null, ...effect } = await work();
      return { ...effect, compilation, millis: Math.round(performance.now() - started) };
    });
  }
}

function actionOf({ canary }: PublishRequest): Action {
  return canary === undefined ? 'publish' : 'canary';
}

function checkedMessageOf({ message = '' }: { readonly message?: string }): string {
  if (message.length <= MAX_MESSAGE_LENGTH) return message.trim();
  throw new OperationError('invalid', `the message is longer than ${MAX_MESSAGE_LENGTH} characters`);
}

function auditOf({
  result,
  release,
  canary,
  compilation,
  edges,
}: Outcome): Pick<AuditEntry, 'outcome' | 'release' | 'detail'> {
  if (result === 'compile-failed')
    return { outcome: 'failed', release, detail: describeErrors(compilation!.diagnostics) };
  const refusal = edges.find(({ answer }) => answer === 'refused');
  if (refusal)
    return { outcome: 'failed', release, detail: `${refusal.edge} refused ${release}: ${refusal.reason}` };
  const audience = canary === null ? 'live' : `served to ${canary}% of visitors`;
  return {
    outcome: 'done',
    release,
    detail: `${release} ${result === 'done' ? 'is now' : 'was already'} ${audience}`,
  };
}
