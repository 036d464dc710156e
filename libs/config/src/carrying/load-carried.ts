import { SamovarError, type Warning } from '@samovar/common';
import { componentsOf } from '../loading/components';
import { runFactory } from '../loading/factories';
import { overridesOf } from '../loading/overrides';
import { ConfigReader } from '../loading/reader';
import { respell } from '../loading/spellings';
import { Substitutions } from '../loading/substitutions';
import type { SiteModules } from '../modules/site-modules';
import { type Properties, type Property, section } from '../property';
import { parseSettings } from '../schema/settings';
import type { SiteConfig } from '../site';
import { type Scope, scopeOf } from './scope';

/**
 * The configuration with which this machine runs a release that carries `carried`. Its variables are filled
 * in from here, and the machine's own keys and its `--set` win.
 * @throws SamovarError
 */
export async function loadCarried(
  carried: Properties,
  machine: SiteConfig,
  modules: SiteModules,
): Promise<SiteConfig> {
  const layout = { root: machine.root, libraries: [] };
  const reader = new ConfigReader(layout, modules);
  const own = inScope(machine.properties, 'machine');
  const overrides = inScope(overridesOf(machine.options, machine.root), 'site');
  const written = inScope(carried, 'site', 'module');

  const variableFile = [...own].filter(([name]) => name === 'substitutions.file');
  const filled = await new Substitutions(reader, machine.options).apply(
    new Map([...written, ...variableFile]),
  );
  const given = new Map([...filled, ...overrides]);
  const created = inScope(respell(await runFactory(section(given, 'properties.factory'), reader)), 'site');
  const properties = new Map([...given, ...created, ...overrides, ...own]);
  for (const [name, property] of written) requireVariables(name, property, properties.get(name)!);

  const warnings: Warning[] = [...reader.warnings];
  return {
    ...layout,
    settings: parseSettings(properties, layout),
    properties,
    written,
    applications: componentsOf(properties, 'applications', warnings),
    plugins: componentsOf(properties, 'plugins', warnings),
    templateSources: [],
    files: [],
    warnings,
    options: machine.options,
  };
}

function inScope(properties: Properties, ...scopes: Scope[]): Properties {
  return new Map([...properties].filter(([name]) => scopes.includes(scopeOf(name))));
}

/**
 * A reference with no value stays as text, and `Hello ${name}` may be meant so. One that is a whole value, or is
 * named like an environment variable, is not: the text `${DB_PASSWORD}` would become the password.
 */
function requireVariables(name: string, written: Property, { value }: Property): void {
  for (const [reference, variable] of value.matchAll(/\$\{([^${}:]+)\}/g)) {
    const isMeant = reference === value || /^[A-Z][A-Z\d_]*$/.test(variable!);
    if (!isMeant || !written.value.includes(reference)) continue;
    throw new SamovarError(`${name} needs the variable ${variable}, which is not set here`, {
      place: written.origin,
      remedy: `Set it in this server's environment, or give a default: \${${variable}:...}.`,
    });
  }
}
