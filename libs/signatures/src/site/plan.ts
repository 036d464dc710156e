import type { Warning } from '@samovar/common';
import { type ComponentConfig, type SiteConfig, builtinClassName, findModule } from '@samovar/config';
import type { ApplicationDeclaration } from '@samovar/runtime';
import path from 'node:path';
import type { ContextRequest, ImportRequest, Request } from './request';

export interface Plan {
  readonly request: Request;
  /** The built-in behind each application that the site configures by a TeaServlet class name. */
  readonly builtins: ReadonlyMap<string, ApplicationDeclaration>;
  readonly warnings: readonly Warning[];
}

/** Works out from the configuration which modules are to be read. It loads none of them. */
export function planReading(site: SiteConfig, builtinApplications: readonly ApplicationDeclaration[]): Plan {
  const contexts: ContextRequest[] = [];
  const builtins = new Map<string, ApplicationDeclaration>();
  const warnings: Warning[] = [];

  for (const application of site.applications) {
    const { name } = application;
    const exported = isDefaultApplication(application) ? 'context' : 'application';
    const reference = exported === 'context' ? application.contextClass : application.class;
    if (!reference) {
      warnings.push({
        message: `the application ${name} has no init.contextClass`,
        place: application.class.origin,
      });
      continue;
    }
    const { specifier, exportName, origin } = reference;
    const builtinName = builtinClassName(reference)?.replace(/Context$/, 'Application');
    const builtin = builtinApplications.find((candidate) => candidate.name === builtinName);
    const file = builtinName ? undefined : findModule(specifier, origin.base);
    if (builtin) builtins.set(name, builtin);
    else if (file) {
      contexts.push({
        name,
        module: { file, specifier, base: origin.base },
        exportName,
        exported,
        place: origin,
      });
    } else {
      const why = builtinName ? `Samovar has no counterpart of ${specifier}` : `cannot find "${specifier}"`;
      warnings.push({ message: `the application ${name} has no functions: ${why}`, place: origin });
    }
  }
  return { request: { root: site.root, contexts, imports: planImports(site) }, builtins, warnings };
}

function isDefaultApplication(application: ComponentConfig): boolean {
  return builtinClassName(application.class) === 'DefaultApplication';
}

function planImports(site: SiteConfig): ImportRequest[] {
  // The list is joined from the site's configuration and its libraries', so an entry may start from any.
  const bases = [
    site.properties.get('template.imports')?.origin.base ?? site.root,
    path.join(site.root, 'WEB-INF'),
    site.root,
    ...site.libraries.map((library) => path.join(library.root, 'META-INF')),
  ];
  return site.settings['template.imports'].map((name) => {
    const specifier = name.replace(/#[^#/]+$/, '');
    for (const base of bases) {
      const file = findModule(specifier, base);
      if (file) return { name, module: { file, specifier, base } };
    }
    return { name };
  });
}
