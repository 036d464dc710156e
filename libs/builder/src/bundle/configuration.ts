import type { Warning } from '@samovar/common';
import { type Origin, type SiteConfig, hasLiteralSecret, portablePath, scopeOf } from '@samovar/config';
import type { CarriedKey } from '@samovar/release';
import path from 'node:path';

/**
 * The keys that travel in a release, as the site's files have them. What `--set` gave stays on this machine,
 * unless it chooses code: the templates were compiled against that.
 * @param references the values of the keys that name modules
 */
export function carriedConfiguration(
  site: SiteConfig,
  references: ReadonlyMap<string, string>,
): { configuration: CarriedKey[]; warnings: Warning[] } {
  const configuration: CarriedKey[] = [];
  const warnings: Warning[] = [];
  for (const [key, property] of site.properties) {
    const written = site.written.get(key);
    const value = references.get(key) ?? (scopeOf(key) === 'site' ? written?.value : undefined);
    const place = (written ?? property).origin;
    if (value !== undefined) configuration.push({ key, value, ...portablePlace(place, site.root) });
    const message = written && warningFor(key, written.value, value !== undefined);
    if (message) warnings.push({ message, place });
  }
  return { configuration, warnings };
}

function warningFor(key: string, written: string, isCarried: boolean): string | undefined {
  if (isCarried && hasLiteralSecret(key, written)) {
    return `${key} looks like a secret, and whoever can read Redis or the release can read it. Write \${A_VARIABLE} instead, and set that on each edge`;
  }
  if (key === 'substitutions.file' && written) {
    return 'the variables of substitutions.file stay out of the release, so give each edge that key or the variables';
  }
  if (key === 'properties.file' && written.includes('${')) {
    return "properties.file is chosen with this machine's variables, and every edge gets the keys of that file";
  }
  return undefined;
}

/** A key from a URL or a flag has no file that every machine would name alike. */
function portablePlace({ file, line }: Origin, root: string): Pick<CarriedKey, 'file' | 'line'> {
  return path.isAbsolute(file)
    ? { file: portablePath(file, root), line }
    : { file: "the release's configuration" };
}
