import { type ReleaseBundle, changesBetween, hasSources } from '@samovar/compile-service';
import { Mount } from '@samovar/host';
import { diffManifests } from '@samovar/release';
import { needsBlock } from '@samovar/runtime';
import type { Routing } from './routing';

/** An event lists no more paths or changes than this. */
export const MOST_LISTED = 1000;

/** Matches the requirement of a function that can put another page, or a file, into a page. */
const INCLUDES_CONTENT = /^\w+\.(?:insertPath|readPath|insertFile|readFile|fileExists|insertURL|readURL)\(/;
const LINKS_ASSET = /^\w+\.asset\(/;

/** What a cache in front of the edges must forget. */
export interface Purge {
  /** URL paths as browsers send them, with the context path and no query. */
  readonly paths: readonly string[];
  /** Whether responses at other paths may have changed too. */
  readonly purgeAll: boolean;
}

/** Lists the static files that differ between any `before` and `after`, and the pages that reach a template which does. */
export function purgeBetween(
  before: readonly ReleaseBundle[],
  after: ReleaseBundle,
  routing: Routing,
): Purge {
  const mount = new Mount(routing.settings);
  const bundles = [...before, after];
  const changes = before.flatMap(({ snapshot }) => changesBetween(snapshot, after.snapshot));
  const namesOf = (wanted: string): string[] =>
    changes.filter(({ kind }) => kind === wanted).map(({ name }) => name);
  // A new version of Samovar may compile the same source to other code.
  const recompiled = before.flatMap(
    ({ release }) => diffManifests(release.manifest, after.release.manifest).templates.changed,
  );
  const hasChanged = changes.length > 0 || recompiled.length > 0;
  const hasChangedAssets = namesOf('asset').length > 0;
  const showsChange = (line: string): boolean =>
    (hasChanged && INCLUDES_CONTENT.test(line)) || (hasChangedAssets && LINKS_ASSET.test(line));
  const including = [...after.snapshot.templates]
    .filter(([, { requires }]) => requires.some(showsChange))
    .map(([name]) => name);

  const callers = callersIn(bundles);
  const affected = new Set([...namesOf('template'), ...recompiled, ...including]);
  for (const name of affected) for (const caller of callers.get(name) ?? []) affected.add(caller);

  const isPage = (name: string): boolean =>
    bundles.some(({ release }) => {
      const entry = release.manifest.templates.get(name);
      return entry && !entry.private && !needsBlock(entry.signature);
    });
  const paths = new Set([
    ...[...affected].filter(isPage).flatMap((name) => mount.pathsOf(name)),
    ...namesOf('asset').flatMap((path) => [path, path.replace(/(?<=\/)index\.html$/, '')]),
  ]);
  const servedElsewhere = [...routing.forwarded, ...routing.settings['template.error.*'].values()];
  const purgeAll =
    paths.size > MOST_LISTED ||
    routing.hasVariables ||
    // A release file does not say what each template calls.
    (!hasSources(after.snapshot) &&
      (affected.size > 0 || after.release.manifest.requires.some(showsChange))) ||
    changes.some(({ kind }) => kind !== 'template' && kind !== 'asset') ||
    before.some((bundle) => escapingOf(bundle) !== escapingOf(after)) ||
    servedElsewhere.some((name) => affected.has(name.replace(/^\//, '').replaceAll('/', '.'))) ||
    // Only an application's code can lead to a template that is no page and that nothing calls.
    [...affected].some((name) => !isPage(name) && !callers.has(name));
  const listed = [...paths].sort().slice(0, MOST_LISTED);
  return { paths: listed.map((path) => mount.contextPath + encodePath(path)), purgeAll };
}

function callersIn(bundles: readonly ReleaseBundle[]): Map<string, Set<string>> {
  const callers = new Map<string, Set<string>>();
  for (const { snapshot } of bundles) {
    for (const [name, { calls }] of snapshot.templates)
      for (const callee of calls) callers.set(callee, (callers.get(callee) ?? new Set<string>()).add(name));
  }
  return callers;
}

function escapingOf({ release: { manifest } }: ReleaseBundle): string {
  return JSON.stringify([manifest.escape, manifest.strict, manifest.urlSchemes]);
}

function encodePath(path: string): string {
  return encodeURI(path).replace(/[?#]/g, encodeURIComponent);
}
