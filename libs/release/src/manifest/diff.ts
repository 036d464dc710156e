import { type FileEntry, type Manifest, TABLES, type TableName } from './manifest';
import { entryText } from './pages';

/** The names that differ in one table of a manifest. Each list is sorted. */
export interface Changes {
  readonly added: readonly string[];
  readonly changed: readonly string[];
  readonly removed: readonly string[];
}

export type ManifestDiff = Readonly<Record<TableName, Changes>>;

/** What `after` does to `before`, which is null for a first release. */
export function diffManifests(before: Manifest | null, after: Manifest): ManifestDiff {
  const tables = TABLES.map((table) => [table, diffTables(before?.[table] ?? new Map(), after[table])]);
  return Object.fromEntries(tables) as ManifestDiff;
}

function diffTables(before: ReadonlyMap<string, FileEntry>, after: ReadonlyMap<string, FileEntry>): Changes {
  const added: string[] = [];
  const changed: string[] = [];
  for (const [name, entry] of after) {
    const old = before.get(name);
    if (!old) added.push(name);
    else if (!areEqual(old, entry)) changed.push(name);
  }
  const removed = [...before.keys()].filter((name) => !after.has(name));
  return { added: added.sort(), changed: changed.sort(), removed: removed.sort() };
}

function areEqual(a: FileEntry, b: FileEntry): boolean {
  return a === b || (a.hash === b.hash && entryText(a) === entryText(b));
}
