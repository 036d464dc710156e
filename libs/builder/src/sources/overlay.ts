import { SamovarError } from '@samovar/common';
import { type StoredApplications, applicationFilesOf, changedApplicationFiles } from '@samovar/release';
import { posix } from 'node:path';
import { TEMPLATE_EXTENSION, templateNameOf } from '../roots/root';
import { type Sources, sortedByKey } from './sources';

/**
 * `live`, with whatever `paths` name taken from `working` instead: changed, added or removed.
 *
 * A path is a template (`news/today.tea`, `news/today`, `news.today`), a static file (`css/site.css`,
 * `public/css/site.css`), a readable file, a file of carried applications, or a folder of any of these.
 *
 * @throws SamovarError if a path names nothing in either
 */
export function overlaySources(live: Sources, working: Sources, paths: readonly string[]): Sources {
  const unused = new Set(paths);
  const patterns = paths.map((given) => ({ given, path: normalise(given) }));
  const isChosen = (spellings: readonly string[]): boolean => {
    const matching = patterns.filter(({ path }) => spellings.some((spelling) => covers(path, spelling)));
    for (const { given } of matching) unused.delete(given);
    return matching.length > 0;
  };
  const merge = <T>(
    pick: (sources: Sources) => ReadonlyMap<string, T>,
    spellingsOf: (key: string, value: T) => string[],
  ): Map<string, T> => {
    const chosen = new Set(
      [...pick(live), ...pick(working)]
        .filter((entry) => isChosen(spellingsOf(...entry)))
        .map(([key]) => key),
    );
    return sortedByKey([
      ...[...pick(live)].filter(([key]) => !chosen.has(key)),
      ...[...pick(working)].filter(([key]) => chosen.has(key)),
    ]);
  };

  const sources = {
    templates: merge(
      ({ templates }) => templates,
      (_name, { file }) => fileSpellings(file),
    ),
    assets: merge(
      ({ assets }) => assets,
      (url) => [url.slice(1), `public${url}`],
    ),
    files: merge(
      ({ files }) => files,
      (file) => [file],
    ),
    applications: chooseApplications(live, working, (file) => isChosen([file])),
    diagnostics: working.diagnostics.filter(({ file }) =>
      isChosen([...fileSpellings(file), `public/${file}`]),
    ),
  };
  if (unused.size === 0) return sources;
  throw new SamovarError(
    `no template, file or folder is called ${[...unused].map((path) => `"${path}"`).join(' or ')}`,
    {
      remedy: 'Give paths relative to the template root, such as news/today.tea or news.',
    },
  );
}

/** The applications are one bundle, so their changes are taken all together or not at all. */
function chooseApplications(
  live: Sources,
  working: Sources,
  isChosen: (file: string) => boolean,
): StoredApplications | undefined {
  const changed = changedApplicationFiles(live.applications, working.applications);
  const chosen = new Set([...changed, ...applicationFilesOf(working.applications).keys()].filter(isChosen));
  const left = changed.filter((file) => !chosen.has(file));
  const isFirstRelease = !live.applications && live.templates.size + live.assets.size === 0;
  if (left.length === 0 || isFirstRelease) return working.applications;
  if (left.length === changed.length) return live.applications;
  throw new SamovarError(`the applications go out as one, and also have changes in ${left.join(', ')}`, {
    remedy: 'Choose those too, or none of the code and configuration.',
  });
}

/** A final slash is kept: `news/` is the folder alone, while `news` is also the template beside it. */
function normalise(path: string): string {
  return posix.join('/', path.normalize().replaceAll('\\', '/')).slice(1);
}

function covers(path: string, spelling: string): boolean {
  return spelling === path || spelling.startsWith(path === '' || path.endsWith('/') ? path : `${path}/`);
}

function fileSpellings(file: string): string[] {
  if (!file.endsWith(TEMPLATE_EXTENSION)) return [file];
  return [file, file.slice(0, -TEMPLATE_EXTENSION.length), templateNameOf(file)];
}
