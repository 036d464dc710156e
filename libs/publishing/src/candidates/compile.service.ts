import { Inject, Injectable } from '@nestjs/common';
import { formatWarning } from '@samovar/common';
import {
  CompileQueue,
  CompileThread,
  type Description,
  type ReleaseBundle,
  NO_SOURCES,
  type Selection,
  changesBetween,
  describeErrors,
  hasSources,
} from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import type { Commit } from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { traced } from '@samovar/telemetry';
import type { Activation, Caller, Compilation, CompileRequest, Compiles, Mode } from '../api';
import { OperationError } from '../errors';
import { AuditService } from '../history/audit.service';
import { HistoryService } from '../history/history.service';
import { StagingMetrics } from '../metrics/staging-metrics';
import { LOG, MODE, SITE } from '../tokens';

const COMPILE_ATTEMPTS = 3;

export interface Attempt {
  readonly compilation: Compilation;
  /** The bundle lacks the templates that failed. */
  readonly bundle: ReleaseBundle;
  /** The latest activation when the compile began. */
  readonly base: Activation | undefined;
}

@Injectable()
export class CompileService implements Compiles {
  latest: Compilation | null = null;
  candidate: Compilation | null = null;
  private description?: Description;

  constructor(
    private readonly thread: CompileThread,
    private readonly queue: CompileQueue,
    private readonly history: HistoryService,
    private readonly audit: AuditService,
    private readonly metrics: StagingMetrics,
    @Inject(SITE) private readonly site: SiteConfig,
    @Inject(MODE) private readonly mode: Mode,
    @Inject(LOG) private readonly log: Log,
  ) {}

  async describe(): Promise<Description> {
    return this.description ?? this.setDescription(await this.thread.describe());
  }

  /** Reloads the configuration and the applications, if they have changed. */
  async refresh(): Promise<Description> {
    return this.setDescription(await this.thread.refresh(this.description));
  }

  async dryRun(onProgress?: Caller['onProgress']): Promise<Compilation> {
    return (await this.attempt({ kind: 'all' }, { operator: 'staging', onProgress })).compilation;
  }

  async compile({ paths = [] }: CompileRequest, caller: Caller): Promise<Compilation> {
    const work = async (): Promise<Compilation> => {
      const attempt = await this.attempt(selectionOf(paths), caller);
      await this.makeCandidate(attempt, caller);
      void this.history.prune();
      return attempt.compilation;
    };
    return this.audit.attempt(caller.operator, 'compile', work, ({ release, diagnostics }) =>
      release
        ? { outcome: 'done', release, detail: `candidate ${release}` }
        : { outcome: 'failed', detail: describeErrors(diagnostics) },
    );
  }

  /** Compiles without recording anything: `latest` and `candidate` stay as they are. */
  async attempt(selection: Selection, caller: Caller): Promise<Attempt> {
    if (this.mode === 'serve' && this.site.settings['serve.release']) {
      throw new OperationError('conflict', 'this server runs a built release, and has no sources to compile');
    }
    if (this.site.hasNoFolder) {
      throw new OperationError(
        'conflict',
        'this staging was started without a site, and has no sources to compile',
        {
          remedy: 'Build a release with "samovar build", and publish it with "samovar publish --file".',
        },
      );
    }
    caller.onProgress?.({ stage: 'waiting', done: 0, total: 0 });
    return traced('compile', () => this.queue.run(() => this.run(selection, caller)));
  }

  /** Makes a release that was built elsewhere the candidate. */
  async adopt(bundle: ReleaseBundle, commit: Commit | undefined, caller: Caller): Promise<void> {
    const base = this.history.current;
    const [before, after] = [await this.history.snapshot(), bundle.snapshot];
    const compilation = {
      ...{ release: bundle.release.id, commit, before, after, changes: changesBetween(before, after) },
      ...{ diagnostics: [], warnings: [], paths: [], compiled: 0, millis: 0 },
      operator: caller.operator,
      time: Date.now(),
    };
    await this.makeCandidate({ compilation, bundle, base }, caller);
  }

  /** Makes an attempt the latest compile and, if it has no errors, the candidate. */
  async makeCandidate({ compilation, bundle, base }: Attempt, { onProgress }: Caller): Promise<void> {
    if (compilation.release) {
      onProgress?.({ stage: 'recording', done: 0, total: 0 });
      await this.history.storeCandidate(bundle, base, compilation.commit);
      this.candidate = compilation;
    }
    this.latest = compilation;
  }

  private setDescription(description: Description): Description {
    if (description.fingerprint !== this.description?.fingerprint) {
      // The warnings of the first configuration are skipped, because the command printed them at start.
      const known = new Set(this.site.warnings.map(formatWarning));
      const warnings = [...description.site.warnings, ...description.warnings].map(formatWarning);
      for (const warning of warnings) if (!known.has(warning)) this.log.warn(warning);
    }
    return (this.description = description);
  }

  private async run(selection: Selection, { operator, onProgress }: Caller): Promise<Attempt> {
    const started = performance.now();
    onProgress?.({ stage: 'reading', done: 0, total: 0 });
    const base = this.history.current;
    const live = await this.history.live();
    const isPartial = selection.kind !== 'all';
    if (isPartial && live && !hasSources(live.snapshot)) {
      throw new OperationError(
        'conflict',
        `release ${live.release.id} came as a file, so there are no sources to add to`,
        {
          remedy: 'Publish the whole site.',
        },
      );
    }
    const { ok, bundle, diagnostics, warnings, commit, compiled } = await this.withSteadyApplications(() =>
      this.thread.compile(selection, {
        base: isPartial ? live : undefined,
        isForEdges: this.mode === 'staging',
        distributor: this.queue.distributor,
        onProgress: (done, total) => onProgress?.({ stage: 'compiling', done, total }),
      }),
    );
    const millis = performance.now() - started;
    this.metrics.countCompile(ok, millis);
    if (compiled > 0) this.saveCache();

    const [before, after] = [live?.snapshot ?? NO_SOURCES, bundle.snapshot];
    const compilation = {
      release: ok ? bundle.release.id : null,
      diagnostics,
      warnings: warnings.map(formatWarning),
      // A partial release is that of no commit.
      commit: commit && isPartial ? { ...commit, isDirty: true } : commit,
      before,
      after,
      changes: changesBetween(before, after),
      paths: selection.kind === 'paths' ? selection.paths : [],
      compiled,
      millis: Math.round(millis),
      operator,
      time: Date.now(),
    };
    return { compilation, base, bundle: ok ? bundle : withoutFailures(bundle) };
  }

  /** Compiles again if the applications changed meanwhile, or a checkout could leave them of another commit. */
  private async withSteadyApplications<T>(compile: () => Promise<T>): Promise<T> {
    // Under `serve` the applications are already running, and must stay the ones compiled against.
    if (this.mode !== 'staging') return compile();
    let { fingerprint } = await this.refresh();
    for (let attempt = 0; attempt < COMPILE_ATTEMPTS; attempt++) {
      const before = fingerprint;
      const result = await compile();
      ({ fingerprint } = await this.refresh());
      if (fingerprint === before) return result;
    }
    throw new OperationError('conflict', "the site's configuration or applications keep changing", {
      remedy: 'Try again once the checkout or copy has finished.',
    });
  }

  private saveCache(): void {
    this.thread.saveCache().then(
      (warning) => warning && this.log.warn(formatWarning(warning)),
      // The thread has stopped. The next request starts another, or reports the failure.
      () => {},
    );
  }
}

export function selectionOf(paths: readonly string[]): Selection {
  if (paths.some((path) => path.trim() === '')) throw new OperationError('invalid', 'a path is empty');
  return paths.length > 0 ? { kind: 'paths', paths } : { kind: 'all' };
}

function withoutFailures({ release, snapshot }: ReleaseBundle): ReleaseBundle {
  const templates = new Map([...snapshot.templates].filter(([name]) => release.manifest.templates.has(name)));
  return { release, snapshot: { ...snapshot, templates } };
}
