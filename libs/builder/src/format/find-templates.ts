import { SamovarError } from '@samovar/common';
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { TEMPLATE_EXTENSION } from '../roots/root';

/**
 * The templates that are named, or that lie under the named folders. Unlike a build, it enters `WEB-INF`, and it
 * follows no link that it finds, so that nothing outside those folders is rewritten.
 */
export function findTemplates(paths: readonly string[]): string[] {
  const files = paths.flatMap((named) => {
    if (statSync(named).isDirectory()) return templatesUnder(named);
    if (named.endsWith(TEMPLATE_EXTENSION)) return [path.normalize(named)];
    throw new SamovarError(`${named} is not a template`, { remedy: 'Name a .tea file, or a folder.' });
  });
  return [...new Set(files)];
}

function templatesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const found = path.join(folder, entry.name);
      if (entry.isDirectory()) return templatesUnder(found);
      return entry.isFile() && entry.name.endsWith(TEMPLATE_EXTENSION) ? [found] : [];
    });
}
