import { SamovarError, messageOf } from '@samovar/common';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { findPackage } from '../modules/packages';
import type { Properties, Property } from '../property';
import { splitList } from '../schema/values';
import { decodeText } from '../text/decode';
import { type Library, isUrl, resolveLocation } from './locations';

const CONFIGURATIONS = ['META-INF/teaservlet.xml', 'META-INF/teaservlet.properties'];

/** The site's dependencies that carry a configuration, and theirs. */
export function findLibraries(root: string): Library[] {
  const libraries = new Map<string, Library>();
  const visit = (folder: string, dependencies: readonly string[]): void => {
    for (const name of dependencies) {
      const found = findPackage(name, folder);
      if (
        !found ||
        libraries.has(name) ||
        !CONFIGURATIONS.some((file) => existsSync(path.join(found, file)))
      ) {
        continue;
      }
      libraries.set(name, { name, root: found });
      visit(found, declaredDependencies(found) ?? []);
    }
  };
  visit(root, dependenciesOfSite(root));
  return [...libraries.values()];
}

/** Every library's XML file, then every library's properties file. */
export function libraryFiles(libraries: readonly Library[]): { library: Library; file: string }[] {
  return CONFIGURATIONS.flatMap((name) =>
    libraries.map((library) => ({ library, file: path.join(library.root, name) })),
  ).filter(({ file }) => existsSync(file));
}

/** A library supplies only keys that are missing, but adds to the paths and imports. */
export function mergeLibrary(site: Map<string, Property>, supplied: Properties, library: Library): void {
  for (const [key, property] of supplied) {
    const added = anchored(key, property, library);
    const present = site.get(key);
    if (!present) site.set(key, { ...property, value: added?.join(';') ?? property.value });
    else if (added) {
      const items = new Set([...splitList(present.value), ...added]);
      site.set(key, { ...present, value: [...items].join(';') });
    }
  }
}

/** The items of an appended key, written so that they mean the same outside the library's file. */
function anchored(key: string, { value, origin }: Property, library: Library): string[] | undefined {
  if (key === 'template.imports') {
    return splitList(value).map((item) => (item.startsWith('.') ? path.resolve(origin.base, item) : item));
  }
  if (key !== 'template.path' && key !== 'assets.path') return undefined;
  return splitList(value).map((item) => {
    const location = resolveLocation(item, origin.base, { root: library.root, libraries: [library] });
    return isUrl(location) ? location : pathToFileURL(location).href.replace(/[,;]/g, encodeURIComponent);
  });
}

/** From the nearest `package.json`, which may be above the site; failing that, whatever is installed in it. */
function dependenciesOfSite(root: string): string[] {
  for (let folder = root; ; folder = path.dirname(folder)) {
    const found = declaredDependencies(folder) ?? (folder === root ? installedPackages(root) : undefined);
    if (found || folder === path.dirname(folder)) return found ?? [];
  }
}

function declaredDependencies(folder: string): string[] | undefined {
  const file = path.join(folder, 'package.json');
  if (!existsSync(file)) return undefined;
  try {
    const manifest = JSON.parse(decodeText(readFileSync(file)).text) as Record<string, object | undefined>;
    return Object.keys({ ...manifest['dependencies'], ...manifest['optionalDependencies'] });
  } catch (cause) {
    throw new SamovarError(`cannot read the dependencies: ${messageOf(cause)}`, { place: { file }, cause });
  }
}

function installedPackages(root: string): string[] | undefined {
  const folder = path.join(root, 'node_modules');
  if (!existsSync(folder)) return undefined;
  return readdirSync(folder)
    .sort()
    .flatMap((name) =>
      name.startsWith('@') ? readdirSync(path.join(folder, name)).map((inner) => `${name}/${inner}`) : [name],
    );
}
