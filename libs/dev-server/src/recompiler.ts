import { SamovarError, SerialQueue, messageOf } from '@samovar/common';
import { type ReleaseBundle, type Selection, logFindings } from '@samovar/compile-service';
import type { Caller, CompileService, PublishService } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';

const OPERATOR = 'serve';

/** Compiles for `serve` itself. Unlike an operator's publish, it makes live whatever does compile. */
export class Recompiler {
  private readonly serial = new SerialQueue();
  /** The updates that have not begun, by selection. A later request for the same selection can share one. */
  private readonly queued = new Map<string, Promise<void>>();
  private lastProblem?: string;

  constructor(
    private readonly compiles: CompileService,
    private readonly publisher: PublishService,
    private readonly log: Log,
  ) {}

  /** Logs the errors and warnings that are new. The bundle lacks the templates that failed. */
  async compile(selection: Selection, onProgress?: Caller['onProgress']): Promise<ReleaseBundle> {
    const caller = { operator: OPERATOR, onProgress };
    let attempt = await this.compiles.attempt(selection, caller);
    // A partial compile may fail for lack of an unselected file, such as a new template that a page calls.
    if (selection.kind !== 'all' && !attempt.compilation.release) {
      attempt = await this.compiles.attempt({ kind: 'all' }, caller);
    }
    logFindings(this.log, attempt.compilation.diagnostics, this.compiles.latest?.diagnostics);
    await this.compiles.makeCandidate(attempt, caller);
    return attempt.bundle;
  }

  /** @throws SamovarError if the applications cannot run the release */
  async activate(bundle: ReleaseBundle, message: string): Promise<void> {
    const { edges } = await this.publisher.activate(bundle, message, { operator: OPERATOR });
    const refusal = edges.find(({ answer }) => answer === 'refused');
    if (!refusal) return;
    throw new SamovarError(`cannot serve release ${bundle.release.id}: ${refusal.reason}`, {
      remedy: 'A built release needs the site that has its applications: samovar serve SITE --release FILE.',
    });
  }

  /** Serves every change made before the call. If the sources cannot be read, the live release stays. */
  update(selection: Selection): Promise<void> {
    const key = JSON.stringify(selection);
    let update = this.queued.get(key);
    if (!update) this.queued.set(key, (update = this.serial.run(() => this.updateNow(key, selection))));
    return update;
  }

  private async updateNow(key: string, selection: Selection): Promise<void> {
    this.queued.delete(key);
    try {
      await this.activate(await this.compile(selection), 'autocompile');
      this.lastProblem = undefined;
    } catch (error) {
      if (messageOf(error) !== this.lastProblem) this.log.error(`cannot recompile: ${messageOf(error)}`);
      this.lastProblem = messageOf(error);
    }
  }
}
