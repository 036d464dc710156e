import { type ModuleReference, type SiteConfig, resolveModule, valuesOf } from '@samovar/config';
import { hashOf } from '@samovar/release';
import { readFileSync } from 'node:fs';

/** A hash that changes whenever a site's configuration or the code of its applications does. */
export function fingerprintOf(site: SiteConfig, moduleFiles: readonly string[]): string {
  const named = [...site.applications, ...site.plugins, ...site.templateSources]
    .flatMap((component) => [component.class, component.contextClass ?? []].flat())
    .flatMap(fileOf);
  const code = [...new Set([...moduleFiles, ...named])].map((file) => [file, contentHash(file)]);
  return hashOf(JSON.stringify([[...valuesOf(site.properties)], site.settings['template.path'], code]));
}

/** Failing to resolve is no error: a built-in has no file, and a missing module may appear later. */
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
