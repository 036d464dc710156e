import type { ApplicationDeclaration, Declarations } from './model';

export interface BuiltinApplication extends ApplicationDeclaration {
  /** Present only where a site configures it. */
  readonly optional?: boolean;
}

export function isCore({ name }: ApplicationDeclaration): boolean {
  return name === 'Core' || name === 'HttpContext';
}

/** The core applications, then the site's, then the standard ones: of equal functions, the first wins. */
export function mergeDeclarations(builtins: Declarations, site: Declarations): Declarations {
  const own = new Set(site.applications.flatMap(({ functions }) => functions.map(({ name }) => name)));
  const installed = builtins.applications
    .filter((application: BuiltinApplication) => !application.optional)
    .map((application) => ({
      ...application,
      functions: application.functions.filter(({ name, yields }) => !yields || !own.has(name)),
    }));
  return {
    ...site,
    applications: [
      ...installed.filter(isCore),
      ...site.applications,
      ...installed.filter((application) => !isCore(application)),
    ],
    types: [...builtins.types, ...site.types],
  };
}
