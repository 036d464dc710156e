import { type ModuleReference, type SiteConfig, resolveModule, valuesOf } from '@samovar/config';
import { hashOf } from '@samovar/release';
import { readFileSync } from 'node:fs';

/** Changes whenever a site's configuration does, or the code of its applications. */
export function fingerprintOf(site: SiteConfig, moduleFiles: readonly string[]): string {
  const named = [...site.applications, ...site.plugins, ...site.templateSources]
    .flatMap((component) => [component.class, component.contextClass ?? []].flat())
    .flatMap(fileOf);
  const code = [...new Set([...moduleFiles, ...named])].map((file) => [file, contentHash(file)]);
  return hashOf(JSON.stringify([[...valuesOf(site.properties)], site.settings['template.path'], code]));
}

/** A built-in has no file, and a module that is missing now may be there next time. */
function fileOf(reference: ModuleReference): string[] {
  try {
    return [resolveModule(reference)];
  } catch {
    return [];
  }
}

function contentHash(file: string): string | null {
  try {
    return hashOf(readFileSync(file));
  } catch {
    return null;
  }
}
