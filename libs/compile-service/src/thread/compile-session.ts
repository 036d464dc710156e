import {
  type Build,
  Builder,
  type Sources,
  type TemplateFile,
  formatDiagnostics,
  overlaySources,
} from '@samovar/builder';
import type { Warning } from '@samovar/common';
import { type CompiledTemplate, formatDiagnostic } from '@samovar/compiler';
import { type SiteConfig, loadSite } from '@samovar/config';
import { hashOf } from '@samovar/release';
import { LRUCache } from 'lru-cache';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { SiteDescription } from '../description';
import { NO_SOURCES } from '../release-bundle';
import type { Finding } from '../findings';
import type { Snapshot, TemplateEntry } from '../snapshot';
import { Packer, type Parcel } from './build-delta';
import { fingerprintOf } from './site-fingerprint';

export interface Description extends SiteDescription {
  readonly moduleFiles: readonly string[];
  /** Tells this configuration and these applications from any other. */
  readonly fingerprint: string;
}

/** Which sources to compile. */
export type Selection =
  | { readonly kind: 'all' }
  /** These, and the rest from a base release. */
  | { readonly kind: 'paths'; readonly paths: readonly string[] }
  /** As `paths`, by dotted name, passing over those that do not exist. */
  | { readonly kind: 'names'; readonly names: readonly string[] }
  /** A base release with one more template. */
  | { readonly kind: 'extra'; readonly name: string; readonly text: string };

export interface Built {
  readonly ok: boolean;
  /** Its release lacks the templates that failed, and its sources do not. */
  readonly parcel: Parcel;
  readonly diagnostics: readonly Finding[];
  readonly compiled: readonly string[];
}

const REMEMBERED_RELEASES = 8;

/** A builder kept warm between compiles. It blocks as it works, so it has a thread of its own. */
export class CompileSession {
  private opened?: { readonly builder: Builder; readonly fingerprint: string };
  private selected = asSources(NO_SOURCES);
  private shared?: { readonly hash: string; readonly sources: Sources };
  private readonly bases = new LRUCache<string, Sources>({ max: REMEMBERED_RELEASES });
  private readonly entries = new WeakMap<CompiledTemplate, TemplateEntry>();
  private readonly packer = new Packer();

  constructor(
    private readonly site: SiteConfig,
    private readonly onProgress: (done: number, total: number) => void,
  ) {}

  async describe(): Promise<Description> {
    const { builder, fingerprint } = this.opened ?? (await this.open(this.site));
    const { site, declarations, warnings, moduleFiles } = builder;
    return { site, declarations, warnings, moduleFiles, fingerprint };
  }

  /** Takes in any change to the configuration or the applications, and gives the fingerprint. */
  async refresh(): Promise<string> {
    const site = await loadSite(this.site.root, this.site.options);
    const { opened } = this;
    const isCurrent =
      opened !== undefined && fingerprintOf(site, opened.builder.moduleFiles) === opened.fingerprint;
    return (isCurrent ? opened : await this.open(site)).fingerprint;
  }

  knows(release: string): boolean {
    return this.bases.get(release) !== undefined;
  }

  remember(release: string, snapshot: Snapshot): void {
    this.bases.set(release, asSources(snapshot));
  }

  /**
   * Reads the sources for the next `build`, and gives the templates that it will have to compile.
   * @param base a release that it `knows`; if unset, an empty one
   */
  async select(selection: Selection, base?: string): Promise<string[]> {
    const builder = await this.builder();
    this.selected = await this.read(
      builder,
      selection,
      base === undefined ? asSources(NO_SOURCES) : this.bases.get(base)!,
    );
    return builder.pending(this.selected);
  }

  /** The selected templates, for `compileShard` on any session. */
  share(): Uint8Array {
    return serialize(this.selected.templates);
  }

  /** Gives JSON for `adopt`. `sources` may be left out if it has been given before: see `hasShared`. */
  async compileShard(hash: string, names: readonly string[], sources?: Uint8Array): Promise<string> {
    if (sources)
      this.shared = { hash, sources: asSources({ ...NO_SOURCES, templates: deserialize(sources) }) };
    if (this.shared?.hash !== hash) throw new Error("the shard's sources were not given");
    const compiled = (await this.builder()).compileShard(this.shared.sources, names);
    return JSON.stringify(names.flatMap((name) => compiled.get(name) ?? []));
  }

  hasShared(hash: string): boolean {
    return this.shared?.hash === hash;
  }

  async adopt(json: string): Promise<void> {
    const templates = JSON.parse(json) as CompiledTemplate[];
    (await this.builder()).adopt(templates.map((template) => [template.name, template]));
  }

  async build(): Promise<Built> {
    const build = await (await this.builder()).build(this.selected, { onProgress: this.onProgress });
    const { ok, release, sources, failed, compiled } = build;
    const fit =
      failed.size === 0
        ? sources.templates
        : new Map([...sources.templates].filter(([name]) => !failed.has(name)));
    this.bases.set(release.id, { ...sources, templates: fit });
    this.shared = undefined;
    return {
      ok,
      parcel: this.packer.pack(release, this.entriesOf(build)),
      diagnostics: findingsOf(build),
      compiled,
    };
  }

  async saveCache(): Promise<Warning | undefined> {
    return this.opened?.builder.saveCache();
  }

  async close(): Promise<void> {
    await this.opened?.builder.close();
  }

  private async builder(): Promise<Builder> {
    return (this.opened ?? (await this.open(this.site))).builder;
  }

  private async open(site: SiteConfig): Promise<{ builder: Builder; fingerprint: string }> {
    // The next builder starts from the cache, and so compiles again only if the declarations differ.
    await this.saveCache();
    const builder = await Builder.open(site);
    await this.close();
    return (this.opened = { builder, fingerprint: fingerprintOf(site, builder.moduleFiles) });
  }

  private async read(builder: Builder, selection: Selection, base: Sources): Promise<Sources> {
    if (selection.kind === 'all') return builder.readSources();
    if (selection.kind === 'extra') {
      const { name, text } = selection;
      const extra: TemplateFile = {
        file: `${name.replaceAll('.', '/')}.tea`,
        origin: name,
        text,
        hash: hashOf(text),
      };
      return { ...base, templates: new Map(base.templates).set(name, extra), diagnostics: [] };
    }
    const working = await builder.readSources();
    const fileOf = (name: string): string[] | string =>
      (working.templates.get(name) ?? base.templates.get(name))?.file ?? [];
    const paths =
      selection.kind === 'paths'
        ? selection.paths.map((given) => withinSite(builder.site, given))
        : selection.names.flatMap(fileOf);
    return overlaySources(base, working, paths);
  }

  /** An unchanged template keeps its entry, which is how the packer knows to leave it out. */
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

/** An absolute path to a file of the site, as an editor or a shell gives it, made relative to its root. */
function withinSite({ root, settings }: SiteConfig, given: string): string {
  const folder = [...settings['template.path'], root].find((each) => given.startsWith(each + path.sep));
  return folder === undefined ? given : path.relative(folder, given) || '.';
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
