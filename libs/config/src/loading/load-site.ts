import { SamovarError } from '@samovar/common';
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseWebXml } from '../formats/web-xml';
import { type Properties, type Property, section } from '../property';
import { reviewKeys } from '../schema/review';
import { type Settings, parseSettings } from '../schema/settings';
import type { LoadOptions, SiteConfig } from '../site';
import { withoutDeferred } from '../carrying/scope';
import { componentsOf } from './components';
import { runFactory } from './factories';
import { findLibraries, libraryFiles, mergeLibrary } from './libraries';
import { overridesOf } from './overrides';
import { addPluginFiles } from './plugin-files';
import { ConfigReader } from './reader';
import { respell } from './spellings';
import { Substitutions } from './substitutions';

const DEFAULT_FILES = ['teaservlet.xml', 'teaservlet.properties'];
const MAX_CHAIN = 64;

/** Reads the whole configuration of the site in a folder. It never looks at templates. */
export async function loadSite(folder: string, options: LoadOptions = {}): Promise<SiteConfig> {
  const root = siteRoot(folder);
  const layout = { root, libraries: findLibraries(root) };
  const reader = new ConfigReader(layout, undefined, options.skipsFactories);
  const { properties, written } = await gatherProperties(reader, options);
  const warnings = [...reader.warnings, ...reviewKeys(properties)];
  return {
    ...layout,
    settings: parseSettings(options.isBuildOnly ? withoutDeferred(properties) : properties, layout),
    properties,
    written,
    applications: componentsOf(properties, 'applications', warnings),
    plugins: componentsOf(properties, 'plugins', warnings),
    templateSources: componentsOf(properties, 'template.sources', warnings),
    files: [...reader.files],
    warnings,
    options,
  };
}

function isFolder(name: string): boolean {
  return existsSync(name) && statSync(name).isDirectory();
}

function siteRoot(folder: string): string {
  if (isFolder(folder)) return path.resolve(folder);
  throw new SamovarError(
    `no such site: ${folder} ${existsSync(folder) ? 'is not a folder' : 'does not exist'}`,
    {
      remedy: 'Name a folder of .tea files, or make one with "samovar init DIR".',
    },
  );
}

async function gatherProperties(
  reader: ConfigReader,
  options: LoadOptions,
): Promise<Pick<SiteConfig, 'properties' | 'written'>> {
  const { root, libraries } = reader.layout;
  const overrides = overridesOf(options, root);
  const substitutions = new Substitutions(reader, options);
  const properties = await readChain(reader, substitutions, overrides);
  const chain = new Map(properties);
  const layOver = (layer: Properties): void =>
    layer.forEach((property, key) => properties.set(key, property));

  layOver(overrides);
  layOver(respell(await runFactory(section(properties, 'properties.factory'), reader)));
  layOver(overrides);

  const teaFolder = existsSync(path.join(root, 'WEB-INF', 'tea'));
  if (!properties.get('template.path')?.value) {
    properties.set('template.path', {
      value: teaFolder ? '/WEB-INF/tea' : '/',
      origin: { file: 'default', base: root },
    });
  }
  for (const { library, file } of libraryFiles(libraries)) {
    mergeLibrary(properties, respell(substitutions.expand(await reader.read(file))), library);
  }

  await addPluginFiles(properties, async (named) => substitutions.expand(await reader.readNamed(named)));
  const written = asWritten([...chain, ...properties], reader);
  layOver(new Map([...overrides].filter(([key]) => key.startsWith('plugins.'))));
  return { properties, written };
}

/** Those of the properties that came from files, with the text that the files have. Later ones win. */
function asWritten(properties: readonly [string, Property][], reader: ConfigReader): Properties {
  return new Map(
    properties.flatMap(([key, { origin }]): [string, Property][] => {
      const value = reader.written.get(origin);
      return value === undefined ? [] : [[key, { value, origin }]];
    }),
  );
}

/** `web.xml`, then the configuration file, then each file that the one before names. Later keys win. */
async function readChain(
  reader: ConfigReader,
  substitutions: Substitutions,
  overrides: Properties,
): Promise<Map<string, Property>> {
  const { root } = reader.layout;
  const webXml = path.join(root, 'WEB-INF', 'web.xml');
  const parameters = existsSync(webXml) ? await reader.read(webXml, { parse: parseWebXml }) : new Map();
  const properties = new Map(respell(await substitutions.apply(parameters)));

  const seen = new Set<string>();
  const first = [overrides, properties]
    .map((layer) => layer.get('properties.file'))
    .find((named) => named?.value);
  let named = first ?? defaultFile(root);
  while (named?.value && !seen.has(reader.locate(named))) {
    if (seen.add(reader.locate(named)).size > MAX_CHAIN) {
      throw new SamovarError(`more than ${MAX_CHAIN} files are chained`, { place: named.origin });
    }
    const file = respell(await substitutions.apply(await reader.readNamed(named)));
    for (const [key, property] of file) properties.set(key, property);
    named = file.get('properties.file');
  }
  return properties;
}

/** In any letter case: older sites have a `TeaServlet.properties`. The lower-case name comes first. */
function defaultFile(root: string): Property | undefined {
  const folder = path.join(root, 'WEB-INF');
  const present = isFolder(folder) ? readdirSync(folder).sort().reverse() : [];
  const [name] = DEFAULT_FILES.flatMap((wanted) => present.filter((name) => name.toLowerCase() === wanted));
  return name === undefined ? undefined : { value: `WEB-INF/${name}`, origin: { file: root, base: root } };
}

/** The configuration of a command that has no site: defaults, the environment and flags. */
export function configWithoutSite(options: LoadOptions): SiteConfig {
  const layout = { root: process.cwd(), libraries: [] };
  const properties = overridesOf(options, layout.root);
  const settings = parseSettings(properties, layout);
  const nothing = { applications: [], plugins: [], templateSources: [], files: [], warnings: [] };
  return { ...layout, ...nothing, settings, properties, written: new Map(), options, hasNoFolder: true };
}

export function settingsWithoutSite(options: LoadOptions): Settings {
  return configWithoutSite(options).settings;
}
