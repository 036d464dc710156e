import { SamovarError, type SourceLocation } from '@samovar/common';
import type { ModuleReference } from './reference';

export type ModuleExports = Readonly<Record<string, unknown>>;

/** Where a site's code comes from: its files, or the bundle in a release. */
export interface SiteModules {
  /** The site's own files that have been loaded so far. */
  readonly files: readonly string[];
  /** The name to `import` for a specifier, if there is such a module. */
  find(specifier: string, base: string): string | undefined;
  /** All the exports of a module, which is evaluated once. */
  import(name: string): Promise<ModuleExports>;
  /** The export that a reference names. */
  load(reference: ModuleReference): Promise<unknown>;
  /** The innermost position in the site's own code that an error mentions. */
  placeOf(error: unknown): SourceLocation | undefined;
}

/** @throws SamovarError if the module lacks the export that the reference names */
export function exportOf(
  exports: ModuleExports,
  { exportName, specifier, origin }: ModuleReference,
): unknown {
  const found = exports[exportName];
  // For a module with no default export, jiti answers with the module itself.
  const missing = exportName === 'default' ? typeof found !== 'function' && !('default' in exports) : !found;
  if (!missing) return found;
  const names = Object.keys(exports).filter((name) => name !== 'default');
  throw new SamovarError(`"${specifier}" has no export named ${exportName}`, {
    place: origin,
    remedy: names.length > 0 ? `After the # write one of: ${names.join(', ')}.` : 'It exports nothing.',
  });
}
