import {
  type SiteConfig,
  builtinClassName,
  findModule,
  parseModuleReference,
  portablePath,
  scopeOf,
} from '@samovar/config';
import type { Declarations } from '@samovar/runtime';
import { realpathSync } from 'node:fs';

export interface Entries {
  /** The modules that a host will ask for, by their names in the bundle. */
  readonly files: ReadonlyMap<string, string>;
  /** The value of each key that names a module, rewritten to use that name. */
  readonly references: ReadonlyMap<string, string>;
}

/** Finds the modules that the configuration names. One that is missing is left for the host to report. */
export function entriesOf(site: SiteConfig, declarations: Declarations): Entries {
  const root = realpathSync(site.root);
  const files = new Map<string, string>();
  const references = new Map<string, string>();
  for (const [key, { value, origin }] of site.properties) {
    if (scopeOf(key) !== 'module') continue;
    const reference = parseModuleReference(value, origin);
    const isOwn = value !== '' && reference.specifier !== 'samovar' && !builtinClassName(reference);
    const file = isOwn ? findModule(reference.specifier, origin.base) : undefined;
    const name = file && `./${portablePath(realpathSync(file), root)}`;
    if (name) files.set(name, file);
    references.set(key, name ? `${name}#${reference.exportName}` : value);
  }
  for (const specifier of importedModules(declarations)) {
    const file = findModule(specifier, site.root);
    if (file) files.set(specifier, file);
  }
  return { files, references };
}

/** The modules of `template.imports`, as their static members name them. */
function importedModules({ types }: Declarations): Set<string> {
  return new Set(
    types
      .flatMap(({ staticMethods = [], staticProperties = [] }) => [...staticMethods, ...staticProperties])
      .flatMap(({ provider = '' }) => /^module:(.+)#[^#]*$/.exec(provider)?.[1] ?? []),
  );
}
