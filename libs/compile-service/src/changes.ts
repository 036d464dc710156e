import type { Change, ChangeSummary, Snapshot } from './snapshot';

const PATHS_IN_SUMMARY = 5;

/** Lists the changes, sorted by path. A file that is both served and readable is listed once, as an asset. */
export function changesBetween(before: Snapshot, after: Snapshot): Change[] {
  const assets = compare('asset', before.assets, after.assets, (url) => url.slice(1));
  const served = new Set(assets.map(({ path }) => `public/${path}`));
  return [
    ...compare('template', before.templates, after.templates, (_name, { file }) => file),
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
