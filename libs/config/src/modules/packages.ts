import { existsSync } from 'node:fs';
import path from 'node:path';

/** The folder of an installed npm package, as seen from `from`. It need not have an entry point. */
export function findPackage(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = path.dirname(folder)) {
    const candidate = path.join(folder, 'node_modules', name);
    if (existsSync(candidate)) return candidate;
    if (folder === path.dirname(folder)) return undefined;
  }
}
