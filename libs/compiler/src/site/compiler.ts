import type { Declarations, Forward } from '@samovar/runtime';
import { Analysis } from '../analysis/analysis';
import { type Printing, printingsAt } from '../analysis/printings';
import { type Diagnostic, underStrict } from '../diagnostics/diagnostic';
import type { Span } from '../diagnostics/source-text';
import { declaresQuery } from '../look-ahead/effects';
import { Environment } from '../types/environment';
import { recursiveGroups } from './call-graph';
import { Compilation, type Settings, digest, siteScope, sourceKeyOf } from './compilation';
import type { CompiledTemplate, TemplateSource } from './compiled-template';
import { checkForwards } from './forwards';
import { type EarlierCompile, staleTemplates } from './stale';

export interface CompilerOptions {
  /** Packages that every template imports. */
  readonly imports?: readonly string[];
  readonly escape?: 'html' | 'none';
  /** Whether findings about types, forwards and unsafe places are errors. */
  readonly strict?: boolean;
  /** Skip a statement that fails, instead of failing the page. */
  readonly guardian?: boolean;
  /** Whether a template can only be called, never requested. */
  readonly isPrivate?: (name: string) => boolean;
  /**
   * A hash of the compiler's own code, for a caller that keeps results or takes them from another process.
   * Results made under another fingerprint are compiled again. The caller computes it, since that needs I/O.
   */
  readonly fingerprint?: string;
}

export interface CompileRequest {
  /** Earlier results, from any compile. Those that are stale are noticed and compiled again. */
  readonly previous?: ReadonlyMap<string, CompiledTemplate>;
  /** This compiler's last result for the whole site. Only what has changed since then is visited. */
  readonly since?: EarlierCompile;
  /** Compile just these and what they call. Each is finished before the next is asked for. */
  readonly only?: Iterable<string>;
  readonly onResult?: (template: CompiledTemplate) => void;
}

export interface CompileResult extends EarlierCompile {
  /** Callees come before their callers. */
  readonly templates: Map<string, CompiledTemplate>;
  /** By file; within one, syntax errors come first. */
  readonly diagnostics: Diagnostic[];
  /** The templates that could not be taken from `previous`. */
  readonly compiled: string[];
  /** The templates that have an error, or reach one that has. */
  readonly failed: Set<string>;
}

/** Code that has only moved, to another line or another machine, needs no new compile. */
function withoutLocations(key: string, value: unknown): unknown {
  return key === 'location' ? undefined : value;
}

/** Compiles sites against one set of declarations. It keeps nothing of a site between compiles. */
export class Compiler {
  private readonly settings: Settings;
  private readonly forwards: readonly Forward[];

  constructor(declarations: Declarations, options: CompilerOptions = {}) {
    const { imports = [], escape = 'html', guardian = false, isPrivate = (): boolean => false } = options;
    const { strict = false, fingerprint } = options;
    const { forwards = [], ...declared } = declarations;
    this.forwards = forwards;
    const key = digest(
      JSON.stringify([fingerprint, declared, imports, escape, strict, guardian], withoutLocations),
    );
    const environment = new Environment(declarations);
    this.settings = {
      environment,
      imports,
      escape: escape === 'html',
      strict,
      guardian,
      hasQueries: declaresQuery(declarations),
      isPrivate,
      key,
    };
  }

  /** Checks the applications' forwards against all the templates of a site. */
  checkForwards(templates: ReadonlyMap<string, CompiledTemplate>): Diagnostic[] {
    const { environment, strict } = this.settings;
    const found = checkForwards(this.forwards, templates, environment.types.hierarchy);
    return strict ? found.map(underStrict) : found;
  }

  isPrivate(name: string): boolean {
    return this.settings.isPrivate(name);
  }

  /** What the names in `text` mean if it is the template `name` of a site. It may be half written. */
  analyse(name: string, text: string, { sources, templates }: Omit<EarlierCompile, 'failed'>): Analysis {
    return new Analysis(name, text, siteScope(this.settings, name, sources, templates));
  }

  /** How a site's pages print the values at those places of a template that `isWanted` picks. */
  printingsAt(
    name: string,
    isWanted: (place: Span) => boolean,
    templates: EarlierCompile['templates'],
  ): Printing[] {
    const isPage = (each: string): boolean =>
      !this.isPrivate(each) || this.forwards.some(({ template }) => template === each);
    return printingsAt(name, isWanted, templates, isPage);
  }

  /** Whether `template` came from this text and these settings. What it calls may have changed since. */
  isCompiledFrom(template: CompiledTemplate | undefined, source: TemplateSource): boolean {
    return template?.memo.sourceKey === sourceKeyOf(this.settings, source);
  }

  /** `sources` are by dotted name: `a/b.tea` is `a.b`. */
  compile(sources: ReadonlyMap<string, TemplateSource>, request: CompileRequest = {}): CompileResult {
    const { previous = new Map<string, CompiledTemplate>(), since, only, onResult } = request;
    const templates = new Map(since?.templates);
    const stale = since && staleTemplates(since, sources);
    for (const name of stale ?? []) templates.delete(name);

    const compilation = new Compilation(this.settings, sources, previous, templates);
    const isUnfinished = (name: string): boolean => sources.has(name) && !templates.has(name);
    const roots = filter(only ?? stale ?? sources.keys(), isUnfinished);
    for (const group of recursiveGroups(roots, (name) => compilation.calleesOf(name).filter(isUnfinished))) {
      compilation.add(group);
      for (const name of group) onResult?.(templates.get(name)!);
    }
    const diagnostics = [...templates.values()]
      .filter(({ diagnostics, memo }) => diagnostics.length > 0 || memo.flow?.diagnostics.length)
      .flatMap(({ diagnostics, memo }) =>
        memo.flow ? [...diagnostics, ...memo.flow.diagnostics] : diagnostics,
      )
      .sort((a, b) => +(a.file > b.file) - +(a.file < b.file));
    const { compiled, failed } = compilation;
    return { sources, templates, diagnostics, compiled, failed };
  }
}

function* filter<T>(items: Iterable<T>, isWanted: (item: T) => boolean): Iterable<T> {
  for (const item of items) if (isWanted(item)) yield item;
}
