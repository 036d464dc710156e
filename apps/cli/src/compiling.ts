import { type SingleBuild, buildOnce, formatDiagnostics } from '@samovar/builder';
import { formatWarning } from '@samovar/common';
import type { Diagnostic } from '@samovar/compiler';
import { count, hasColour, printWarning } from './terminal';

/** Builds a site and prints the warnings that are not about its templates. */
export async function compile(...args: Parameters<typeof buildOnce>): Promise<SingleBuild> {
  const build = await buildOnce(...args);
  for (const warning of build.warnings) printWarning(formatWarning(warning));
  return build;
}

export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  { sources }: SingleBuild,
  stream: NodeJS.WriteStream,
): void {
  for (const report of formatDiagnostics(diagnostics, sources, { colour: hasColour(stream) })) {
    stream.write(`${report}\n\n`);
  }
}

/** Summarises a build, such as `12 templates, 1 error, 0 warnings`. */
export function summarise({ sources, diagnostics }: SingleBuild): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const counts = [
    count(sources.templates.size, 'template'),
    count(errors, 'error'),
    count(diagnostics.length - errors, 'warning'),
  ];
  return counts.join(', ');
}
