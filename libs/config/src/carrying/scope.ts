// Which keys a release carries under `release.applications`.

import type { Properties } from '../property';
import { findKey } from '../schema/catalogue';

/**
 * A `machine` key describes one server or command, and never comes from a release. A `build` key has done its
 * work once the release is built. A `module` key names code, and a `site` key is any other.
 */
export type Scope = 'machine' | 'build' | 'module' | 'site';

const MACHINE_SECTIONS = new Set([
  ...['admin', 'build', 'cluster', 'compare', 'debug', 'edge', 'filter', 'instrumentation', 'log', 'metrics'],
  ...['serve', 'server', 'staging', 'startup', 'autocompile'],
]);
const MACHINE_KEYS = new Set(['substitutions.file', 'template.classes', 'template.source']);
const SITE_KEYS = new Set(['server.contextPath', 'server.urlEndings', 'server.etag', 'server.compress']);
const BUILD_KEYS = [
  /^(release|files)\./,
  /^assets\.(?!(cacheControl|keepRemoved)$)/,
  /^template\.(path|imports|private|escape|strict|urlSchemes|maxSize|(file|exception|server|sources)\..*)$/,
  /^(plugins\.)?properties\.file$/,
  /^plugins\.\*\.(propertyInjector|externalProperty|externalPluginName)$/,
];

export function scopeOf(name: string): Scope {
  const match = findKey(name);
  // Applications may read keys that Samovar does not declare.
  if (!match || SITE_KEYS.has(name)) return 'site';
  if (MACHINE_KEYS.has(name) || MACHINE_SECTIONS.has(name.split('.', 1)[0]!)) return 'machine';
  if (BUILD_KEYS.some((pattern) => pattern.test(match.pattern))) return 'build';
  return match.key.type === 'module' || /^applications\.[^.]+\.init\.contextClass$/.test(name)
    ? 'module'
    : 'site';
}

/** Leaves out the keys whose variables are for the edges to fill in, so that a build needs none of them set. */
export function withoutDeferred(properties: Properties): Properties {
  if (properties.get('release.applications')?.value.trim().toLowerCase() !== 'true') return properties;
  return new Map(
    [...properties].filter(([name, { value }]) => scopeOf(name) === 'build' || !value.includes('${')),
  );
}
