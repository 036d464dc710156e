import { resolveCall } from './call-graph';
import type { CompiledTemplate, TemplateSource } from './compiled-template';

type Sources = ReadonlyMap<string, TemplateSource>;
type Templates = ReadonlyMap<string, CompiledTemplate>;

/** A compile of a whole site. */
export interface EarlierCompile {
  readonly sources: Sources;
  readonly templates: Templates;
  readonly failed: ReadonlySet<string>;
}

/**
 * The templates whose results may differ from the earlier ones, including those that were added or removed.
 * A result depends only on the templates that it reaches, so any other can be kept without a look at it.
 */
export function staleTemplates(earlier: EarlierCompile, sources: Sources): Set<string> {
  // An error's "did you mean" depends on the whole site.
  const stale = new Set(earlier.failed);
  let kept = 0;
  sources.forEach(({ hash }, name) => {
    const before = earlier.sources.get(name);
    if (before) kept++;
    if (before?.hash !== hash) stale.add(name);
  });
  if (kept < sources.size || kept < earlier.sources.size) {
    for (const template of earlier.templates.values()) {
      if (!sources.has(template.name) || callsOthers(template, earlier.sources, sources))
        stale.add(template.name);
    }
  }
  return withCallers(stale, earlier.templates);
}

/** Whether a call has changed its meaning, as `call b()` in `sub.a` does when `sub.b` is added beside `b`. */
function callsOthers({ name, memo }: CompiledTemplate, before: Sources, after: Sources): boolean {
  const targetIn = (sources: Sources, written: string): string | undefined =>
    resolveCall(name, written, (target) => sources.has(target));
  return memo.written.some((written) => targetIn(before, written) !== targetIn(after, written));
}

/** Results are listed with callees first, so one pass finds every caller except those within a recursion. */
export function withCallers(names: Set<string>, templates: Templates): Set<string> {
  const isListed = (name: string): boolean => names.has(name);
  for (let size = 0; size < names.size;) {
    size = names.size;
    for (const { name, calls } of templates.values()) if (calls.some(isListed)) names.add(name);
  }
  return names;
}
