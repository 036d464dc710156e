import { type CompiledTemplate, type Diagnostic, unknownAsset } from '@samovar/compiler';
import { splitAssetPath } from '@samovar/release';
import { templateFile } from '@samovar/runtime';
import type { Sources } from '../sources/sources';

/** Gives an error for each literal path, given to `asset`, that names no static file. They are by template. */
export function findMissingAssets(
  templates: Iterable<CompiledTemplate>,
  { assets }: Sources,
): Map<string, Diagnostic[]> {
  const found = new Map<string, Diagnostic[]>();
  for (const { name, assets: uses } of templates) {
    const missing = uses?.filter(({ path }) => !assets.has(splitAssetPath(path)[0]));
    if (missing?.length)
      found.set(
        name,
        missing.map((use) => unknownAsset(templateFile(name), use, assets.keys())),
      );
  }
  return found;
}
