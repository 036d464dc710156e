import { SamovarError } from '@samovar/common';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findPackage } from '../modules/packages';

/** An npm dependency of the site that has a `META-INF/teaservlet.xml` or `.properties`. */
export interface Library {
  readonly name: string;
  readonly root: string;
}

/** The folders in which names are looked up. */
export interface SiteLayout {
  readonly root: string;
  readonly libraries: readonly Library[];
}

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/**
 * Turns a place as TeaServlet writes it into an absolute path or a URL. Of the readings that a name has,
 * the first that exists wins; if none does, the first, so that the caller's error names the likeliest.
 */
export function resolveLocation(location: string, base: string, layout: SiteLayout): string {
  if (isUrl(location)) return location;
  const candidates = readings(location, base, layout).map((candidate) => path.resolve(candidate));
  return candidates.find((candidate) => existsSync(candidate)) ?? (candidates[0] as string);
}

function readings(location: string, base: string, layout: SiteLayout): string[] {
  // A scheme has two letters or more: `C:` begins a path.
  const [, scheme, rest = location] = /^([a-z][a-z0-9+.-]+):(.*)$/is.exec(location) ?? [];
  const onDisk = (name: string): string[] =>
    [base, layout.root, process.cwd()].map((folder) => path.resolve(folder, name));

  switch (scheme?.toLowerCase()) {
    case undefined:
      return [path.join(layout.root, rest), ...onDisk(rest), ...onClassPath(rest, layout)];
    case 'web':
      return [path.join(layout.root, rest)];
    case 'file':
      return onDisk(/^\/\/(localhost)?\//.test(rest) ? fileURLToPath(location) : rest.replace(/^\/\//, ''));
    case 'classpath':
      return onClassPath(rest, layout);
    default:
      throw new SamovarError(`cannot read from a "${scheme}:" location`, {
        remedy: 'Use a path, or web:, file:, classpath:, http: or https:.',
      });
  }
}

/** The class path is `WEB-INF/classes`, each library, and then any npm package by its name. */
function onClassPath(name: string, { root, libraries }: SiteLayout): string[] {
  const folders = [path.join(root, 'WEB-INF', 'classes'), ...libraries.map((library) => library.root)];
  const candidates = folders.flatMap((folder) => [
    path.join(folder, name),
    path.join(folder, name.replaceAll('.', '/')),
  ]);
  const [, packageName, inside = ''] = /^\/?((?:@[^/]+\/)?[^/.][^/]*)(.*)$/.exec(name) ?? [];
  const packageRoot = packageName && findPackage(packageName, root);
  return packageRoot ? [...candidates, path.join(packageRoot, inside)] : candidates;
}
