import { type ModuleReference, type SiteConfig, resolveModule, valuesOf } from '@samovar/config';
import { hashOf } from '@samovar/release';
import { readFileSync } from 'node:fs';

/**
 * A hash of a site's configuration and of the modules that it names. It is taken before their types are
 * read, so that a change during that reading is noticed afterwards.
 */
export function configurationHashOf(site: SiteConfig): string {
  const named = [...site.applications, ...site.plugins, ...site.templateSources]
    .flatMap((component) => [component.class, component.contextClass ?? []].flat())
    .flatMap(fileOf);
  return fingerprintOf(
    JSON.stringify([[...valuesOf(site.properties)], [...site.written], site.settings['template.path']]),
    named,
  );
}

/** A hash that changes whenever `text` or the content of one of the files does. */
export function fingerprintOf(text: string, files: readonly string[]): string {
  return hashOf(JSON.stringify([text, [...new Set(files)].map((file) => [file, contentHash(file)])]));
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
