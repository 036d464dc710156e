import { applicationFilesOf, changedApplicationFiles } from '@samovar/release';
import { hasSources } from './release-bundle';
import type { Change, ChangeSummary, Snapshot } from './snapshot';

const PATHS_IN_SUMMARY = 5;

/** Lists the changes, sorted by path. A file that is both served and readable is listed once, as an asset. */
export function changesBetween(before: Snapshot, after: Snapshot): Change[] {
  const assets = compare('asset', before.assets, after.assets, (url) => url.slice(1));
  const served = new Set(assets.map(({ path }) => `public/${path}`));
  return [
    ...compareTemplates(before, after),
    ...compareApplications(before, after),
    ...assets,
    ...compare('file', before.files, after.files, (file) => file).filter(({ path }) => !served.has(path)),
  ].sort((a, b) => +(a.path > b.path) - +(a.path < b.path));
}

export function summarise(changes: readonly Change[]): ChangeSummary {
  const countOf = (wanted: Change['status']): number =>
    changes.filter(({ status }) => status === wanted).length;
  return {
    added: countOf('added'),
    modified: countOf('modified'),
    removed: countOf('removed'),
    paths: changes.slice(0, PATHS_IN_SUMMARY).map(({ path }) => path),
  };
}

function compareTemplates(before: Snapshot, after: Snapshot): Change[] {
  const changes = compare('template', before.templates, after.templates, (_name, { file }) => file);
  if (hasSources(before) && hasSources(after)) return changes;
  return changes.filter(
    ({ name, status }) =>
      status !== 'modified' || before.compiled?.get(name)?.hash !== after.compiled?.get(name)?.hash,
  );
}

function compareApplications(
  { applications: before }: Snapshot,
  { applications: after }: Snapshot,
): Change[] {
  return changedApplicationFiles(before, after).map((path) => {
    const [was, is] = [applicationFilesOf(before).has(path), applicationFilesOf(after).has(path)];
    return {
      kind: 'application',
      name: path,
      path,
      status: was === is ? 'modified' : is ? 'added' : 'removed',
    };
  });
}

function compare<Entry extends { readonly hash: string }>(
  kind: Change['kind'],
  before: ReadonlyMap<string, Entry>,
  after: ReadonlyMap<string, Entry>,
  pathOf: (name: string, entry: Entry) => string,
): Change[] {
  const changes: Change[] = [];
  for (const [name, entry] of after) {
    const earlier = before.get(name);
    if (earlier?.hash === entry.hash) continue;
    changes.push({ kind, name, path: pathOf(name, entry), status: earlier ? 'modified' : 'added' });
  }
  for (const [name, entry] of before) {
    if (!after.has(name)) changes.push({ kind, name, path: pathOf(name, entry), status: 'removed' });
  }
  return changes;
}
