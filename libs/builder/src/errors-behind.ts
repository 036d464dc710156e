// An entry point of its own, for a thread that must not load the compiler.

import type { Diagnostic } from '@samovar/compiler';

/** As much of a build as it takes to trace errors. */
interface Outcome<Finding> {
  readonly sources: { readonly templates: ReadonlyMap<string, { readonly file: string }> };
  readonly templates: ReadonlyMap<string, { readonly calls: readonly string[] }>;
  readonly diagnostics: readonly Finding[];
}

/** Why a template did not compile: its errors, those of everything that it calls, and those of the messages. */
export function errorsBehind<Finding extends Diagnostic>(
  template: string,
  { sources, templates, diagnostics }: Outcome<Finding>,
): Finding[] {
  const reached = new Set([template]);
  for (const name of reached) for (const callee of templates.get(name)?.calls ?? []) reached.add(callee);
  const files = new Set([...reached].map((name) => sources.templates.get(name)?.file));
  return diagnostics.filter(
    ({ file, severity, code }) => severity === 'error' && (files.has(file) || code === 'bad-message'),
  );
}
