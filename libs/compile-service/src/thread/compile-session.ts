import { type Build, Builder, type Sources, commitOf, formatDiagnostics } from '@samovar/builder';
import { SerialQueue, type Warning } from '@samovar/common';
import { type CompiledTemplate, formatDiagnostic } from '@samovar/compiler';
import { type SiteConfig, loadSite } from '@samovar/config';
import { type StoredApplications, areSameApplications } from '@samovar/release';
import { builtinDeclarations } from '@samovar/signatures';
import { LRUCache } from 'lru-cache';
import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { Description } from '../description';
import type { Finding } from '../findings';
import { NO_SOURCES } from '../release-bundle';
import type { Snapshot, TemplateEntry } from '../snapshot';
import { type BuildDelta, type BuildOutput, deltaBetween } from './build-delta';
import { readSelection } from './read-selection';
import type {
  BuildCallbacks,
  BuildReply,
  BuildRequest,
  CompileApi,
  ShardReply,
  ShardRequest,
} from './requests';

const CACHED_BASES = 8;

/**
 * Answers compile requests with a builder that is kept between them. All that it keeps is a cache, so a
 * new session gives the same answers, more slowly. It blocks while it works, so it runs on its own thread.
 */
export class CompileSession implements CompileApi {
  private readonly serial = new SerialQueue();
  private opened?: Builder;
  /** Compiles for a partial publish that leaves the live applications in place. */
  private forEarlier?: { readonly applications: StoredApplications; readonly builder: Builder };
  /** The sources of recent releases, by release id. */
  private readonly bases = new LRUCache<string, Sources>({ max: CACHED_BASES });
  private shardSources?: { readonly hash: string; readonly sources: Sources };
  private lastOutput?: BuildOutput;
  private readonly entries = new WeakMap<CompiledTemplate, TemplateEntry>();

  constructor(private readonly site: SiteConfig) {}

  describe(): Promise<Description> {
    return this.serial.run(async () => descriptionOf(await this.builder()));
  }

  refresh(known: string | undefined): Promise<Description | null> {
    return this.serial.run(async () => {
      const site = await loadSite(this.site.root, this.site.options);
      const builder = this.opened?.isFor(site) ? this.opened : await this.open(site);
      return builder.fingerprint === known ? null : descriptionOf(builder);
    });
  }

  async compile(request: BuildRequest, { onProgress, distribute }: BuildCallbacks): Promise<BuildReply> {
    const base = this.sourcesOf(request.base);
    if (!base) return { kind: 'unknown-base' };
    const { selection, isForEdges } = request;
    const commit = isForEdges ? commitOf(this.site) : undefined;
    const { sources, pending, earlier, warnings } = await this.withBuilder(async (builder) => {
      const bundled = isForEdges ? await builder.bundleApplications() : undefined;
      const sources = await readSelection(builder, selection, base, bundled?.applications);
      const isCurrent = areSameApplications(sources.applications, bundled?.applications);
      const earlier = isCurrent ? undefined : sources.applications;
      const warnings = (isCurrent && bundled?.warnings) || [];
      return { sources, pending: this.builderFor(builder, earlier).pending(sources), earlier, warnings };
    });

    // The builder is free meanwhile, because some of the shards may come back to this session.
    const isLarge = !earlier && pending.length >= request.minToDistribute;
    const results = isLarge
      ? await distribute({ names: pending, sources: serialize(sources.templates) })
      : [];

    return this.withBuilder(async (current) => {
      const builder = this.builderFor(current, earlier);
      const precompiled = results.flatMap((json) => JSON.parse(json) as CompiledTemplate[]);
      if (precompiled.length > 0) builder.adopt(precompiled.map((template) => [template.name, template]));
      const build = await builder.build(sources, { onProgress });
      this.bases.set(build.release.id, sourcesInRelease(build));
      this.shardSources = undefined;
      return {
        kind: 'built',
        ok: build.ok,
        delta: this.deltaOf(build, request.held),
        diagnostics: findingsOf(build),
        warnings,
        commit: await commit,
        compiled: new Set([...pending, ...build.compiled]).size,
      };
    });
  }

  compileShard({ names, sourcesHash: hash, sources }: ShardRequest): Promise<ShardReply> {
    return this.serial.run(async () => {
      if (sources) {
        this.shardSources = { hash, sources: asSources({ ...NO_SOURCES, templates: deserialize(sources) }) };
      }
      if (this.shardSources?.hash !== hash) return { kind: 'unknown-sources' };
      const compiled = (await this.builder()).compileShard(this.shardSources.sources, names);
      return { kind: 'compiled', result: JSON.stringify(names.flatMap((name) => compiled.get(name) ?? [])) };
    });
  }

  saveCache(): Promise<Warning | undefined> {
    return this.serial.run(async () => this.opened?.saveCache());
  }

  close(): Promise<void> {
    return this.serial.run(async () => this.opened?.close());
  }

  private withBuilder<T>(work: (builder: Builder) => Promise<T>): Promise<T> {
    return this.serial.run(async () => work(await this.builder()));
  }

  private async builder(): Promise<Builder> {
    return this.opened ?? this.open(this.site);
  }

  private builderFor(current: Builder, applications: StoredApplications | undefined): Builder {
    if (!applications) return current;
    if (!areSameApplications(this.forEarlier?.applications, applications))
      this.forEarlier = { applications, builder: current.against(applications) };
    return this.forEarlier!.builder;
  }

  private async open(site: SiteConfig): Promise<Builder> {
    const previous = this.opened;
    // The next builder starts from the cache, and so compiles again only if the declarations differ.
    await previous?.saveCache();
    const builder = await Builder.open(site);
    await previous?.close();
    this.forEarlier = undefined;
    return (this.opened = builder);
  }

  private sourcesOf(base: BuildRequest['base']): Sources | undefined {
    if (!base) return asSources(NO_SOURCES);
    if (base.snapshot) this.bases.set(base.id, asSources(base.snapshot));
    return this.bases.get(base.id);
  }

  private deltaOf(build: Build, held: string | undefined): BuildDelta {
    const before = this.lastOutput?.id === held ? this.lastOutput : undefined;
    this.lastOutput = { id: randomUUID(), release: build.release, templates: this.entriesOf(build) };
    return deltaBetween(before, this.lastOutput);
  }

  /** An unchanged template keeps its entry, so that `deltaBetween` leaves it out. */
  private entriesOf({ sources, templates }: Build): Map<string, TemplateEntry> {
    const entries = new Map<string, TemplateEntry>();
    for (const [name, { file, origin, text, hash }] of sources.templates) {
      const compiled = templates.get(name)!;
      let entry = this.entries.get(compiled);
      if (entry?.file !== file || entry.origin !== origin) {
        const { signature, calls, requires } = compiled;
        this.entries.set(compiled, (entry = { file, origin, text, hash, signature, calls, requires }));
      }
      entries.set(name, entry);
    }
    return entries;
  }
}

function descriptionOf({ site, declarations, warnings, moduleFiles, fingerprint }: Builder): Description {
  return { site, declarations, builtins: builtinDeclarations(), warnings, moduleFiles, fingerprint };
}

/** A build's sources without the templates that failed, as its release lacks those. */
function sourcesInRelease({ sources, failed }: Build): Sources {
  if (failed.size === 0) return sources;
  return { ...sources, templates: new Map([...sources.templates].filter(([name]) => !failed.has(name))) };
}

function findingsOf({ diagnostics, sources }: Build): Finding[] {
  const reports = formatDiagnostics(diagnostics, sources);
  return diagnostics.map((diagnostic, index) => {
    const heading = formatDiagnostic(diagnostic);
    return { ...diagnostic, excerpt: reports[index]!.slice(heading.length + 1) };
  });
}

function asSources(snapshot: Snapshot): Sources {
  return { ...snapshot, diagnostics: [] };
}
