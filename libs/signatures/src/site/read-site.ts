import type { Warning } from '@samovar/common';
import { type SiteConfig, dataFolder } from '@samovar/config';
import { type ApplicationDeclaration, type Declarations, mergeDeclarations } from '@samovar/runtime';
import path from 'node:path';
import { readCached } from './cache';
import { planReading } from './plan';

/** Plain JSON. */
export interface SiteDeclarations {
  /** The built-ins and the site's own, in order of precedence. */
  readonly declarations: Declarations;
  /** The site's own alone. */
  readonly own: Declarations;
  /** `template.imports`, with each module replaced by its Tea package. */
  readonly imports: readonly string[];
  /** What was left out, and why. */
  readonly warnings: readonly Warning[];
  /** The site's own modules. When one changes, so may the declarations. */
  readonly files: readonly string[];
}

/**
 * Everything that a site's templates may use. TypeScript runs in a process of its own, and only if a
 * file has changed since the reading that is kept in `cacheFolder`. No code of the site is run.
 *
 * @throws SamovarError if a module has a syntax error
 */
export async function readSiteDeclarations(
  site: SiteConfig,
  builtins: Declarations,
  cacheFolder = path.join(dataFolder(site), 'cache'),
): Promise<SiteDeclarations> {
  const plan = planReading(site, builtins.applications);
  const reading = await readCached(plan.request, cacheFolder);

  const applications = site.applications.flatMap(({ name }): ApplicationDeclaration[] => {
    const found = plan.builtins.get(name) ?? reading.contexts.find((context) => context.name === name);
    return found ? [{ name: qualifierOf(name), functions: found.functions, doc: found.doc }] : [];
  });
  const { types, aliases, forwards } = reading;
  const own = { applications, types, aliases, forwards };
  const declarations = mergeDeclarations(builtins, own);
  const unknown = plan.request.imports
    .filter(({ name, module }) => !module && !isPackage(name, declarations))
    .map(({ name }) => ({
      message: `template.imports names "${name}", which is neither a module nor a package of types`,
      place: site.properties.get('template.imports')?.origin,
    }));
  return {
    declarations,
    own,
    imports: reading.imports,
    warnings: [...plan.warnings, ...reading.warnings, ...unknown],
    files: reading.files,
  };
}

/** What a template writes before the dot: `Shop` for `Shop-eu`. */
function qualifierOf(name: string): string {
  return name.replace(/(?<=.)-.*$/s, '').replace(/[^\p{L}\p{N}_$]/gu, '$');
}

/**
 * Whether a name is a known package. Java's packages count even if none of their types is supported,
 * because old configurations list them.
 */
function isPackage(name: string, { types, aliases = [] }: Declarations): boolean {
  return (
    /^javax?\./.test(name) || [...types, ...aliases].some((type) => `${type.name}.`.startsWith(`${name}.`))
  );
}
