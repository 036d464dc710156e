import { callsTo, choicesOf } from '../check/provider-calls';
import type { CheckedTemplate } from '../check/typed-tree';
import { type Diagnostic, diagnostic } from '../diagnostics/diagnostic';
import type { Location, SourceText } from '../diagnostics/source-text';
import { didYouMean } from '../diagnostics/suggest';

/** A literal path given to `asset`. It is checked apart from the template, so that no static file recompiles anything. */
export interface AssetUse {
  readonly path: string;
  readonly location: Location;
}

export function assetUses(
  template: CheckedTemplate,
  requires: readonly string[],
  source: SourceText,
): AssetUse[] {
  return callsTo('builtin:AssetFunctions', template, requires)
    .flatMap(({ args }) => args.flatMap(choicesOf))
    .flatMap((path) =>
      path.kind === 'literal' ? { path: path.text, location: source.locate(path.span) } : [],
    );
}

export function unknownAsset(
  file: string,
  { path, location }: AssetUse,
  known: Iterable<string>,
): Diagnostic {
  const advice =
    didYouMean(path, known) || ' The files of `public/` are served without that name: `/site.css`.';
  return diagnostic(file, location, 'unknown-asset', `There is no static file \`${path}\`.${advice}`);
}
