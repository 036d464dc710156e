import { type Diagnostic, formatDiagnostic } from '@samovar/compiler';
import { templateNameOf } from './roots/root';
import type { Sources } from './sources/sources';

/** Each diagnostic with its excerpt from `sources`. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  { templates }: Sources,
  options?: { readonly colour?: boolean },
): string[] {
  return diagnostics.map((diagnostic) =>
    formatDiagnostic(diagnostic, templates.get(templateNameOf(diagnostic.file))?.text, options),
  );
}
