import { type StoredApplications, areSameApplications, decodeApplications } from './applications';

/** Stands for a change that no file shows, such as one to a type or inside a package of the same version. */
const UNLISTED_CHANGE = '(applications)';

const listed = new WeakMap<StoredApplications, ReadonlyMap<string, string>>();

/**
 * Shows a release's applications as text by path, for people to compare. It has the site's own modules, the
 * carried keys of each configuration file, and the versions of each package under `node_modules/NAME`.
 */
export function applicationFilesOf(stored: StoredApplications | undefined): ReadonlyMap<string, string> {
  if (!stored) return new Map();
  if (!listed.has(stored)) listed.set(stored, listFiles(stored));
  return listed.get(stored)!;
}

/** The paths at which two versions of the applications differ. It is empty only if they are the same. */
export function changedApplicationFiles(
  before: StoredApplications | undefined,
  after: StoredApplications | undefined,
): string[] {
  if (areSameApplications(before, after)) return [];
  const [old, now] = [applicationFilesOf(before), applicationFilesOf(after)];
  const changed = [...new Set([...old.keys(), ...now.keys()])].filter(
    (file) => old.get(file) !== now.get(file),
  );
  return changed.length > 0 ? changed.sort() : [UNLISTED_CHANGE];
}

function listFiles(stored: StoredApplications): Map<string, string> {
  const { sourceMap, configuration, packages } = decodeApplications(stored);
  const { sources, sourcesContent } = JSON.parse(sourceMap) as {
    sources: string[];
    sourcesContent: (string | null)[];
  };
  const files = new Map<string, string>();
  const add = (file: string, text: string): unknown => files.set(file, (files.get(file) ?? '') + text);
  sourcesContent.forEach((text, index) => text === null || add(sources[index]!, text));
  for (const { file, key, value } of configuration) add(file, `${key} = ${value}\n`);
  for (const label of packages) add(`node_modules/${label.slice(0, label.lastIndexOf('@'))}`, `${label}\n`);
  return files;
}
