import { needsBlock } from '@samovar/runtime';
import { hash } from 'node:crypto';
import type { Callee, SiteScope } from '../check/context';
import { hasErrors, underStrict } from '../diagnostics/diagnostic';
import { SourceText } from '../diagnostics/source-text';
import { explain } from '../markup/explain';
import { MarkupFlow } from '../markup/flow';
import type { Outline } from '../markup/outline';
import type { Environment } from '../types/environment';
import { callableNames, resolveCall } from './call-graph';
import type { CompiledTemplate, TemplateSource } from './compiled-template';
import { type Parsed, type Translated, parseTemplate, translate } from './pipeline';
import { signatureKey, translateTogether } from './recursion';

export interface Settings {
  readonly environment: Environment;
  readonly imports: readonly string[];
  readonly escape: boolean;
  readonly strict: boolean;
  readonly guardian: boolean;
  /** Whether any function or method is a query. Without one, no code is emitted for them. */
  readonly hasQueries: boolean;
  readonly isPrivate: (name: string) => boolean;
  /**
   * A hash of everything besides a template's source that affects its result: the compiler, options and
   * declarations.
   */
  readonly key: string;
}

export function digest(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 22);
}

export function sourceKeyOf(settings: Settings, source: TemplateSource): string {
  return `${settings.key} ${source.hash}`;
}

/** Results never change, so what is derived from one is worked out once for all compiles. */
const signatureDigests = new WeakMap<CompiledTemplate, string>();

interface Links {
  /** The earlier result, if it came from the same source. */
  readonly unchanged: CompiledTemplate | undefined;
  /** The names after `call`, and the template that each means. */
  readonly written: readonly string[];
  readonly targets: readonly (string | undefined)[];
}

/** One run over a site. It is given the templates in groups, callees first. */
export class Compilation {
  readonly compiled: string[] = [];
  readonly failed = new Set<string>();
  private readonly parsed = new Map<string, Parsed>();
  private readonly links = new Map<string, Links>();
  private readonly outlines = new Map<string, Outline | null>();
  private readonly flow = new MarkupFlow((name) => this.outlineOf(name));

  /** @param templates the results that are known to be current, to which the others are added */
  constructor(
    private readonly settings: Settings,
    private readonly sources: ReadonlyMap<string, TemplateSource>,
    private readonly previous: ReadonlyMap<string, CompiledTemplate>,
    readonly templates: Map<string, CompiledTemplate>,
  ) {}

  calleesOf(name: string): string[] {
    return [...new Set(this.linksOf(name).targets)].filter((target) => target !== undefined);
  }

  add(group: readonly string[]): void {
    this.update(group);
    // Most templates are pages, which nothing calls, so their trees would only fill the heap.
    for (const name of group) {
      this.parsed.delete(name);
      this.outlines.delete(name);
    }
  }

  private update(group: readonly string[]): void {
    const calleeKey = this.calleeKey(group);
    const earlier = group.map((name) => this.linksOf(name).unchanged);
    // An error's "did you mean" depends on the whole site, so a template with one is never reused.
    const isCurrent = earlier.every((each) => each?.memo.calleeKey === calleeKey && each.code !== null);
    const results = isCurrent ? (earlier as CompiledTemplate[]) : this.compile(group, calleeKey);
    for (const result of results) this.templates.set(result.name, result);
    const isSound = results.every(
      ({ code, calls }) => code !== null && !calls.some((name) => this.failed.has(name)),
    );
    if (isSound && this.followMarkup(results)) return;
    for (const result of results) this.failed.add(result.name);
    if (!isSound) for (const result of results) this.setFlow(result, null);
  }

  private compile(group: readonly string[], calleeKey: string): CompiledTemplate[] {
    const first = group[0]!;
    const isRecursive = group.length > 1 || this.calleesOf(first).includes(first);
    const results = isRecursive
      ? translateTogether(group, (name, assumed) => this.translate(name, assumed))
      : [this.translate(first)];
    return results.map(
      ({ name, code, signature, requires, messages, assets, diagnostics, unknown, outline }) => {
        this.compiled.push(name);
        const { written } = this.linksOf(name);
        this.outlines.set(name, outline);
        const memo = {
          sourceKey: this.sourceKey(name),
          written,
          calleeKey,
          unknown,
          outline: outline && JSON.stringify(outline),
          flow: null,
        };
        return {
          name,
          code,
          signature,
          calls: this.calleesOf(name),
          requires,
          messages,
          assets,
          diagnostics,
          memo,
        };
      },
    );
  }

  private translate(name: string, assumed?: ReadonlyMap<string, Callee>): Translated {
    const { escape, strict, guardian, hasQueries } = this.settings;
    const site = siteScope(this.settings, name, this.sources, this.templates, assumed);
    const parsed = this.parse(name);
    return translate(parsed, site, {
      version: digest(parsed.source.text),
      escape,
      strict,
      guardian,
      hasQueries,
    });
  }

  /** Says whether the group's pages are free of escaping errors. */
  private followMarkup(group: readonly CompiledTemplate[]): boolean {
    if (!this.settings.escape) return true;
    const reached = group.flatMap(({ name, calls, memo }) => [
      `${memo.sourceKey} ${memo.calleeKey} ${this.settings.isPrivate(name)}`,
      ...calls.map((callee) =>
        group.some((each) => each.name === callee) ? '' : this.templates.get(callee)!.memo.flow!.key,
      ),
    ]);
    const key = digest(reached.join());
    for (const template of group) {
      const { name, signature, memo } = template;
      if (memo.flow?.key === key) continue;
      // A private template is followed from its callers alone, since they decide its HTML context.
      const problems = this.settings.isPrivate(name)
        ? []
        : this.flow.follow(name, this.outlineOf(name)!, !needsBlock(signature));
      const sourceOf = (each: string): SourceText => new SourceText(this.sources.get(each)!.text);
      const found = problems.map((problem) => explain(problem, sourceOf));
      this.setFlow(template, { key, diagnostics: this.settings.strict ? found.map(underStrict) : found });
    }
    return !group.some(({ name }) => hasErrors(this.templates.get(name)!.memo.flow!.diagnostics));
  }

  private outlineOf(name: string): Outline | null {
    let outline = this.outlines.get(name);
    if (outline === undefined) {
      outline = JSON.parse(this.templates.get(name)?.memo.outline ?? 'null') as Outline | null;
      this.outlines.set(name, outline);
    }
    return outline;
  }

  private setFlow(template: CompiledTemplate, flow: CompiledTemplate['memo']['flow']): void {
    if (template.memo.flow !== flow)
      this.templates.set(template.name, { ...template, memo: { ...template.memo, flow } });
  }

  /** A key for the callees of a group. It covers every member's source, so an edit to one recompiles all. */
  private calleeKey(group: readonly string[]): string {
    const meanings = group.flatMap((name) => [
      group.length > 1 ? `${name} ${this.sourceKey(name)}` : '',
      ...this.linksOf(name).targets.map((target) => {
        const callee = target === undefined ? undefined : this.templates.get(target);
        return callee ? signatureDigest(callee) : (target ?? '?');
      }),
    ]);
    return group.length > 1 ? digest(meanings.join()) : meanings.join();
  }

  private linksOf(name: string): Links {
    let links = this.links.get(name);
    if (!links) {
      const earlier = this.previous.get(name);
      const unchanged =
        earlier?.name === name && earlier.memo.sourceKey === this.sourceKey(name) ? earlier : undefined;
      const written = unchanged?.memo.written ?? this.parse(name).tree.calls;
      links = { unchanged, written, targets: written.map((each) => this.resolve(name, each)) };
      this.links.set(name, links);
    }
    return links;
  }

  private sourceKey(name: string): string {
    return sourceKeyOf(this.settings, this.sources.get(name)!);
  }

  private resolve(caller: string, written: string): string | undefined {
    return resolveCall(caller, written, (name) => this.sources.has(name));
  }

  private parse(name: string): Parsed {
    let parsed = this.parsed.get(name);
    if (!parsed) this.parsed.set(name, (parsed = parseTemplate(name, this.sources.get(name)!.text)));
    return parsed;
  }
}

/** The site as the template `name` sees it. `assumed` stands in for the callees that are still being compiled. */
export function siteScope(
  { environment, imports, strict }: Settings,
  name: string,
  sources: ReadonlyMap<string, TemplateSource>,
  templates: ReadonlyMap<string, CompiledTemplate>,
  assumed?: ReadonlyMap<string, Callee>,
): SiteScope {
  return {
    environment,
    imports,
    strict,
    callee: (written) => {
      const target = resolveCall(name, written, (each) => sources.has(each));
      const compiled = target === undefined ? undefined : templates.get(target);
      return compiled ? asCallee(compiled) : assumed?.get(target ?? '');
    },
    callableNames: () => callableNames(name, sources.keys()),
  };
}

function asCallee({ name, signature, memo }: CompiledTemplate): Callee {
  return { name, signature, unknown: memo.unknown };
}

function signatureDigest(template: CompiledTemplate): string {
  let known = signatureDigests.get(template);
  if (known === undefined) signatureDigests.set(template, (known = digest(signatureKey(asCallee(template)))));
  return known;
}
