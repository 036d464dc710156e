import { Inject, Injectable } from '@nestjs/common';
import { Leader } from '@samovar/cluster';
import { SerialQueue } from '@samovar/common';
import type { ReleaseBundle } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import { currentTracer, traced } from '@samovar/telemetry';
import type {
  Activation,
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
import { PUBLISH_GUARDS } from '../guards';
import { brokenForwards } from '../guards/broken-forwards';
import { repeatedRollback } from '../guards/repeated-rollback';
import { Review } from '../guards/review';
import { AuditService } from '../history/audit.service';
import { HistoryService } from '../history/history.service';
import { StagingMetrics } from '../metrics/staging-metrics';
import { SITE } from '../tokens';
import { WebhookService } from '../webhooks/webhook.service';
import { Activator, type Effect, type Intent, type Target } from './activator';
import { auditOf, refusalOf } from './audit-summary';
import { requireExpectedState, validate } from './requests';

type Action = Activation['action'];
type Result = Effect & { readonly compilation?: Compilation };
type Work = (intent: Intent) => Promise<Result>;

/** Decides what each of an operator's requests means for the fleet, one request at a time. */
@Injectable()
export class PublishService implements Publisher {
  private readonly serial = new SerialQueue();
  private rollbacksUnderWay = 0;
  private isStopping = false;

  constructor(
    private readonly compiles: CompileService,
    private readonly activator: Activator,
    private readonly leader: Leader,
    private readonly history: HistoryService,
    private readonly audit: AuditService,
    private readonly metrics: StagingMetrics,
    private readonly webhooks: WebhookService,
    @Inject(SITE) private readonly site: SiteConfig,
  ) {}

  /** Whether neither the record nor the cluster knows of any release. */
  get isClusterNew(): boolean {
    return !this.history.current && !this.activator.isRecordBehind;
  }

  publish(request: PublishRequest, caller: Caller): Promise<Outcome> {
    const action = request.canary === undefined ? 'publish' : 'canary';
    const work: Work = (intent) => this.publishNow(request, intent);
    return request.dryRun
      ? this.enqueue(action, request, caller, work)
      : this.change(action, this.withQuorum(request), caller, work);
  }

  /** Publishes the whole site, unless an operator has published first. */
  publishFirst(caller: Caller): Promise<Outcome> {
    return this.change('publish', { message: 'first release' }, caller, async (intent) => {
      if (!this.isClusterNew) throw new OperationError('conflict', 'there is a release already');
      return this.publishNow({}, intent);
    });
  }

  promote(request: ChangeRequest, caller: Caller): Promise<Outcome> {
    return this.change('promote', this.withQuorum(request), caller, async (intent) => {
      this.requireCurrentRecord();
      const canary = this.history.current?.canary;
      if (!canary) {
        throw new OperationError('conflict', 'there is no canary to promote', {
          remedy: 'Start one with "samovar publish --canary 10".',
        });
      }
      return this.makeStoredLive(await this.history.bundle(canary.release), intent);
    });
  }

  rollback(request: RollbackRequest, caller: Caller): Promise<Outcome> {
    const [latestOnArrival, wasRollingBack] = [this.history.current, this.rollbacksUnderWay > 0];
    return this.change('rollback', request, caller, async (intent) => {
      const bundle = await this.rollbackTarget(request);
      const [latest, earlier] = this.history.entries(2);
      if (!request.release && latest) {
        await intent.review.check(repeatedRollback, {
          operator: caller.operator,
          target: bundle.release.id,
          latest,
          earlier,
          overlaps:
            this.history.current !== latestOnArrival || (wasRollingBack && latest.action === 'rollback'),
          hasLatestReachedEdges: this.activator.whyUndelivered === null,
          isConditional: request.from !== undefined,
        });
      }
      return this.makeStoredLive(bundle, intent);
    });
  }

  /** Ends the canary that this activation began, unless an operator has acted first. */
  endCanary(activation: Activation, message: string, caller: Caller): Promise<Outcome> {
    return this.change('rollback', { message }, caller, async (intent) => {
      if (this.history.current !== activation)
        throw new OperationError('conflict', 'the canary has already changed');
      return this.makeLive(await this.history.bundle(activation.live), intent);
    });
  }

  /** Makes a bundle live with no guards, even if templates that failed are missing from it, which `serve` needs. */
  activate(bundle: ReleaseBundle, message: string, caller: Caller): Promise<Outcome> {
    return this.enqueue('publish', {}, caller, (intent) => this.makeLive(bundle, { ...intent, message }));
  }

  /** Lets the change under way finish, and rejects those that are waiting. */
  close(): Promise<void> {
    this.isStopping = true;
    return this.serial.idle();
  }

  /** A rollback does not get staging's own quorum, because it is needed most when edges are in trouble. */
  private withQuorum<Request extends ChangeRequest>(request: Request): Request {
    return { ...request, requireEdges: request.requireEdges || this.site.settings['staging.requireEdges'] };
  }

  private async publishNow(request: PublishRequest, intent: Intent): Promise<Result> {
    const { release, paths = [], canary, dryRun } = request;
    const { history } = this;
    this.checkPublish(request);
    const send = async (next: ReleaseBundle): Promise<Effect> => {
      const live = await history.live();
      const target = targetOf(next, live, canary);
      const proposal = {
        next,
        live,
        isStored: Boolean(release),
        history,
        forwards: this.leader.fleet.forwards(),
      };
      for (const guard of PUBLISH_GUARDS) await intent.review.check(guard, proposal);
      return this.activator.apply({ ...intent, ...target, dryRun });
    };
    if (release) return send(await history.bundle(release));

    const attempt = await this.compiles.attempt(selectionOf(paths), intent.caller);
    if (!dryRun) await this.compiles.makeCandidate(attempt, intent.caller);
    const { compilation, bundle } = attempt;
    intent.review.warnings.push(...compilation.warnings);
    return { ...(compilation.release ? await send(bundle) : this.compileFailure()), compilation };
  }

  private checkPublish({ paths = [], canary, dryRun }: PublishRequest): void {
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

  /** Stops changes that build on the recorded live release: an outdated record would silently roll the fleet back. */
  private requireCurrentRecord(): void {
    if (!this.activator.isRecordBehind) return;
    throw new OperationError('conflict', "staging's data folder lacks what the edges are serving", {
      remedy: 'Publish the whole site first.',
    });
  }

  private async rollbackTarget({ release }: RollbackRequest): Promise<ReleaseBundle> {
    if (!release) this.requireCurrentRecord();
    const { current, previous } = this.history;
    const name = release || (current?.canary ? current.live : previous);
    if (!name) throw new OperationError('conflict', 'there is no earlier release to roll back to');
    const bundle = await this.history.bundle(name);
    const { id } = bundle.release;
    if (this.history.hasBeenServed(id)) return bundle;
    throw new OperationError('conflict', `release ${id} has never been published`, {
      remedy: `Publish it with "samovar publish --release ${id}".`,
    });
  }

  /** The edges' applications may have changed since a stored release passed the guards. */
  private async makeStoredLive(next: ReleaseBundle, intent: Intent): Promise<Effect> {
    const forwards = this.leader.fleet.forwards();
    // A rollback must work even if the live release cannot be read.
    const live = forwards.length > 0 ? await this.history.live().catch(() => undefined) : undefined;
    await intent.review.check(brokenForwards, { next, live, forwards });
    return this.makeLive(next, intent);
  }

  private makeLive(live: ReleaseBundle, intent: Intent): Promise<Effect> {
    return this.activator.apply({ ...intent, live, canary: null });
  }

  private compileFailure(): Effect {
    const previous = this.history.current?.live ?? null;
    return { result: 'compile-failed', release: null, previous, canary: null, changes: [], edges: [] };
  }

  /** Runs a request in its turn, and audits, counts, traces and announces it. */
  private change(action: Action, request: ChangeRequest, caller: Caller, work: Work): Promise<Outcome> {
    const { operator } = caller;
    const run = (): Promise<Outcome> => this.enqueue(action, request, caller, work);
    return traced(action, async () => {
      let outcome: Outcome | undefined;
      let failure: unknown;
      if (action === 'rollback') this.rollbacksUnderWay++;
      try {
        return (outcome = await this.audit.attempt(operator, action, run, auditOf));
      } catch (error) {
        throw (failure = error);
      } finally {
        if (action === 'rollback') this.rollbacksUnderWay--;
        const result = outcome?.result ?? 'error';
        const refusal = refusalOf(outcome, failure);
        this.metrics.countChange(action, result);
        currentTracer()?.annotate(
          {
            'samovar.operator': operator,
            'samovar.result': result,
            'samovar.release': outcome?.release ?? undefined,
          },
          { failure: refusal?.reason },
        );
        if (refusal)
          this.webhooks.announceRefusal({
            action,
            operator,
            message: request.message?.trim() ?? '',
            ...refusal,
          });
        else this.webhooks.announceChanges();
      }
    });
  }

  private enqueue(action: Action, request: ChangeRequest, caller: Caller, work: Work): Promise<Outcome> {
    if (!this.serial.isIdle) caller.onProgress?.({ stage: 'waiting', done: 0, total: 0 });
    return this.serial.run(async () => {
      if (this.isStopping)
        throw new OperationError('unavailable', 'staging is shutting down, and has changed nothing');
      validate(request);
      requireExpectedState(request, this.history);
      const started = performance.now();
      const review = new Review(request, (detail) =>
        this.audit.record({ operator: caller.operator, action: 'force', outcome: 'done', detail }),
      );
      const message = request.message?.trim() ?? '';
      const intent = { action, caller, review, message, quorum: request.requireEdges || undefined };
      const { compilation = null, ...effect } = await work(intent);
      const millis = Math.round(performance.now() - started);
      return { ...effect, compilation, warnings: review.warnings, millis };
    });
  }
}

function targetOf(next: ReleaseBundle, live: ReleaseBundle | undefined, percent: number | undefined): Target {
  if (!live || percent === undefined) return { live: next, canary: null };
  const { id } = next.release;
  if (live.release.id === id)
    throw new OperationError('conflict', `release ${id} is live already, so it cannot be a canary`);
  return { live, canary: { bundle: next, percent } };
}
