import { type Warning, messageOf } from '@samovar/common';
import {
  type CompileResult,
  type CompiledTemplate,
  type Compiler,
  type Diagnostic,
  type MessageCatalog,
  hasErrors,
} from '@samovar/compiler';
import { type SiteConfig, dataFolder } from '@samovar/config';
import { type Release, type StoredApplications, decodeApplications } from '@samovar/release';
import { type Declarations, mergeDeclarations } from '@samovar/runtime';
import { type SiteDeclarations, builtinDeclarations, readSiteDeclarations } from '@samovar/signatures';
import path from 'node:path';
import { type BundledApplications, Bundler } from './bundle/bundler';
import { Assembler } from './compile/assembler';
import { CompileCache } from './compile/cache';
import { compilerFingerprint } from './compile/fingerprint';
import { findMissingAssets } from './compile/missing-assets';
import { compileInParallel, threadsFor } from './compile/parallel/compile-in-parallel';
import { SYSTEM_TEMPLATES, privacyOf } from './compile/private-templates';
import { type CompilerSetup, createCompiler } from './compile/setup';
import { Translations } from './compile/translations';
import { UnreadableFileFinder } from './compile/unreadable-files';
import { templateNameOf } from './roots/root';
import { configurationHashOf, fingerprintOf } from './site-fingerprint';
import { SourceReader } from './sources/source-reader';
import type { Sources } from './sources/sources';
import { inclusionOf } from './sources/static-files';
import { SteadyReader } from './sources/steady-reader';

type Templates = ReadonlyMap<string, CompiledTemplate>;

export interface BuildOptions {
  readonly onProgress?: (done: number, total: number) => void;
  /** How many threads compile. By default that depends on the work and on the machine. */
  readonly threads?: number;
}

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  readonly sources: Sources;
  readonly templates: Templates;
  /** The templates that have an error, or that call one that has. */
  readonly failed: ReadonlySet<string>;
  /** The templates that this build had to compile. */
  readonly compiled: readonly string[];
}

export interface Build extends Checked {
  /** Whether the build has no errors, in which case `release` is the whole site. */
  readonly ok: boolean;
  /** The release, which leaves out the `failed` templates. */
  readonly release: Release;
}

/**
 * Turns a site into releases, each build reusing what it can of the last. It stands for one
 * configuration and one version of the applications: when those change, open another.
 */
export class Builder {
  /** What templates may use. */
  readonly declarations: Declarations;
  /** Warnings about the applications' types. Those about the configuration are in `site.warnings`. */
  readonly warnings: readonly Warning[];
  /** The files of the applications' code. */
  readonly moduleFiles: readonly string[];
  /** A hash of the configuration and of the applications' code. */
  readonly fingerprint: string;
  readonly compiler: Compiler;

  private readonly bundler: Bundler;
  private readonly reader: SourceReader;
  private readonly steadyReader: SteadyReader;
  private readonly setup: CompilerSetup;
  private readonly assembler: Assembler;
  private readonly unreadableFiles: UnreadableFileFinder;
  private readonly translations = new Translations();
  private lastResult?: CompileResult;
  private saving: Promise<unknown> = Promise.resolve();

  /** @throws SamovarError if an application cannot be read */
  static async open(site: SiteConfig): Promise<Builder> {
    const folder = site.settings['template.classes'] ?? path.join(dataFolder(site), 'cache');
    const cache = new CompileCache(folder);
    const configurationHash = configurationHashOf(site);
    const [declared, previous] = await Promise.all([
      readSiteDeclarations(site, builtinDeclarations()),
      cache.load(),
    ]);
    return new Builder(site, configurationHash, declared, cache, previous);
  }

  private constructor(
    readonly site: SiteConfig,
    configurationHash: string,
    private readonly declared: SiteDeclarations,
    private readonly cache: CompileCache,
    private previous: Templates,
  ) {
    const { declarations, imports, warnings, files } = declared;
    const escape = site.settings['template.escape'];
    const strict = site.settings['template.strict'];
    const urlSchemes = site.settings['template.urlSchemes'];
    const guardian = site.settings['template.exception.guardian'];
    const privatePatterns = [SYSTEM_TEMPLATES, ...site.settings['template.private']];
    this.declarations = declarations;
    this.warnings = warnings;
    this.moduleFiles = files;
    this.fingerprint = fingerprintOf(configurationHash, files);
    this.bundler = new Bundler(site, declared);
    this.reader = new SourceReader(site, files);
    this.steadyReader = new SteadyReader(this.reader);
    const options = { imports, escape, strict, guardian, fingerprint: compilerFingerprint() };
    this.setup = { declarations, options, privatePatterns };
    this.unreadableFiles = new UnreadableFileFinder(inclusionOf(site.settings['files.include']));
    this.compiler = createCompiler(this.setup);
    this.assembler = new Assembler({ escape, strict, urlSchemes }, privacyOf(privatePatterns));
  }

  /** Whether `site`, freshly loaded, has the configuration and the applications that this builder read. */
  isFor(site: SiteConfig): boolean {
    return (
      fingerprintOf(configurationHashOf(site), this.moduleFiles) === this.fingerprint &&
      this.bundler.isCurrent()
    );
  }

  /**
   * The code and configuration for a release to carry, if `release.applications` asks for that. They are
   * bundled once.
   * @throws SamovarError
   */
  async bundleApplications(): Promise<BundledApplications | undefined> {
    return this.site.settings['release.applications'] ? this.bundler.bundle() : undefined;
  }

  /** A builder that compiles against the applications of an earlier release. Do not save its cache. */
  against(applications: StoredApplications): Builder {
    const { declarations: own, imports } = decodeApplications(applications);
    const declared = {
      ...this.declared,
      own,
      imports,
      declarations: mergeDeclarations(builtinDeclarations(), own),
    };
    return new Builder(this.site, this.fingerprint, declared, this.cache, this.previous);
  }

  /**
   * Reads the site, and confirms that it held still meanwhile.
   * @throws SamovarError if it keeps changing, a root cannot be reached, or a file cannot be read
   */
  readSources(): Promise<Sources> {
    return this.steadyReader.read();
  }

  /**
   * Compiles `sources`, blocking the calling thread. Without them it takes one unconfirmed reading, which
   * suits only a site that nothing else writes to.
   */
  async build(sources?: Sources, options: BuildOptions = {}): Promise<Build> {
    sources ??= await this.reader.read();
    const { files, ...checked } = await this.check(sources, options);
    const { diagnostics, templates, failed } = checked;
    const fit = [...templates.values()].filter(({ name }) => !failed.has(name));
    const release = this.assembler.assemble(fit, { ...sources, files });
    return { ...checked, ok: !hasErrors(diagnostics), release };
  }

  /** Finds all that a build would, without making a release. `files` are those that the release would have. */
  async check(sources: Sources, options: BuildOptions = {}): Promise<Checked & Pick<Sources, 'files'>> {
    const result = await this.compile(sources, options);
    const { templates, compiled } = result;
    const translated = this.translations.apply(sources, templates);
    const missingAssets = findMissingAssets(templates.values(), sources);
    const failed = withCallers([...translated.misusers, ...missingAssets.keys()], result);
    const diagnostics = [
      ...sources.diagnostics,
      ...withTrueFiles(
        [...result.diagnostics, ...translated.diagnostics, ...[...missingAssets.values()].flat()],
        sources,
      ),
      ...this.compiler.checkForwards(templates),
      ...this.unreadableFiles.find(templates.values(), sources),
    ];
    return { diagnostics, sources, templates, failed, compiled, files: translated.files };
  }

  /** The keys and arguments of the site's messages, for an editor to offer. */
  messagesOf(sources: Sources): MessageCatalog {
    return this.translations.catalogOf(sources.files);
  }

  /** The templates whose text has not been compiled yet: the work that is worth sharing among workers. */
  pending(sources: Sources): string[] {
    const names: string[] = [];
    sources.templates.forEach((source, name) => {
      if (this.lastResult?.sources.get(name) === source) return;
      if (!this.compiler.isCompiledFrom(this.previous.get(name), source)) names.push(name);
    });
    return names;
  }

  /** Compiles `names` and what they call, for another builder to `adopt`. The values are JSON. */
  compileShard(sources: Sources, names: readonly string[]): Templates {
    const { templates } = this.compiler.compile(sources.templates, { previous: this.previous, only: names });
    this.adopt(templates);
    return templates;
  }

  /** Takes templates compiled elsewhere. Any that do not fit the next build's sources are compiled again. */
  adopt(templates: Iterable<readonly [string, CompiledTemplate]>): void {
    this.previous = new Map([...this.previous, ...templates]);
  }

  /** Keeps what has been compiled for the next start. Failing only costs time, so it gives a warning. */
  saveCache(): Promise<Warning | undefined> {
    const saved = this.saving
      .then(() => this.cache.save(this.previous))
      .then(
        () => undefined,
        (error: unknown) => ({ message: `cannot write the compile cache: ${messageOf(error)}` }),
      );
    this.saving = saved;
    return saved;
  }

  /** Stops the coded sources and closes connections to template servers. */
  async close(): Promise<void> {
    await this.saving;
    await this.reader.close();
  }

  private async compile(sources: Sources, options: BuildOptions): Promise<CompileResult> {
    const { compiler, setup } = this;
    const names = this.pending(sources);
    const { threads = threadsFor(names.length), onProgress } = options;
    let { previous } = this;
    let onResult: (() => void) | undefined;
    if (threads > 1) {
      previous = await compileInParallel({
        compiler,
        setup,
        sources: sources.templates,
        previous,
        names,
        threads,
        onProgress,
      });
    } else if (onProgress) {
      let done = 0;
      const total = this.lastResult ? names.length : sources.templates.size;
      onResult = () => onProgress(++done, Math.max(done, total));
    }
    // This pass checks what the threads have made, as it does anything from the cache.
    const result = compiler.compile(sources.templates, { previous, since: this.lastResult, onResult });
    this.lastResult = result;
    this.previous = result.templates;
    return { ...result, compiled: [...new Set([...names, ...result.compiled])] };
  }
}

/**
 * Puts the real file names into diagnostics. The compiler knows only dotted names, and `v1.2.a` could be
 * `v1.2/a.tea` or `v1/2/a.tea`.
 */
function withTrueFiles(diagnostics: readonly Diagnostic[], { templates }: Sources): Diagnostic[] {
  return diagnostics.map((diagnostic) => {
    const file = templates.get(templateNameOf(diagnostic.file))?.file;
    return file === undefined ? diagnostic : { ...diagnostic, file };
  });
}

/** Adds to the templates that failed to compile those that a later check has failed, and all that call them. */
function withCallers(names: readonly string[], { templates, failed }: CompileResult): ReadonlySet<string> {
  if (names.length === 0) return failed;
  const all = new Set([...failed, ...names]);
  // Callees come first, so only recursion needs a further round.
  for (let known = 0; known !== all.size;) {
    known = all.size;
    for (const { name, calls } of templates.values())
      if (calls.some((callee) => all.has(callee))) all.add(name);
  }
  return all;
}
