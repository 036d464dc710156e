import { SamovarError } from '@samovar/common';
import { type Dirent, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { ifPresent } from './errors';
import { type FileCache, listFolder } from './file-cache';
import { isPrivateName, isWithin } from './privacy';

export interface FoundFile {
  /** From the root, with `/` between names, in Unicode's composed form as URLs and templates have it. */
  readonly name: string;
  /** Where it really is. */
  readonly path: string;
}

export interface WalkRules {
  wants(name: string): boolean;
  /** Whether to follow a link to this real path. */
  follows(target: string, isFolder: boolean): boolean;
  /** Real paths of files and folders to pass over. */
  readonly excluded: readonly string[];
  skipped(name: string, why: string): void;
}

/** Where a link leads. */
interface Target {
  readonly path: string;
  readonly kind: Pick<Dirent, 'isDirectory' | 'isFile'>;
}

/** All that a walk asks of the file system. */
interface Disk {
  list(folder: string): readonly Dirent[];
  resolve(link: string): Target | undefined;
}

/** Walks a folder again and again by the same rules. While nothing has moved, it gives the same array. */
export class Walker {
  private last?: {
    readonly key: string;
    readonly found: readonly FoundFile[];
    readonly skipped: readonly [name: string, why: string][];
    /** Each asks one of the walk's questions again, and says whether the answer is the same. */
    readonly checks: readonly (() => boolean)[];
  };

  constructor(private readonly contents: FileCache) {}

  walk(root: string, rules: WalkRules): readonly FoundFile[] {
    const key = JSON.stringify([root, rules.excluded]);
    if (this.last?.key !== key || !this.last.checks.every((holds) => holds())) {
      const skipped: [string, string][] = [];
      const checks: (() => boolean)[] = [];
      const found = walk(
        root,
        { ...rules, skipped: (...note) => skipped.push(note) },
        this.recording(checks),
      );
      this.last = { key, found, skipped, checks };
    }
    for (const note of this.last.skipped) rules.skipped(...note);
    return this.last.found;
  }

  private recording(checks: (() => boolean)[]): Disk {
    const describe = (target?: Target): string =>
      [target?.path, target?.kind.isDirectory(), target?.kind.isFile()].join();
    return {
      list: (folder) => {
        const entries = this.contents.list(folder);
        checks.push(() => this.contents.list(folder) === entries);
        return entries;
      },
      resolve: (link) => {
        const target = resolveLink(link);
        checks.push(() => describe(resolveLink(link)) === describe(target));
        return target;
      },
    };
  }
}

/**
 * The wanted files under a folder, in a fixed order. It is synchronous because that is several
 * times faster for many small files, and builders run off the serving thread.
 */
export function walk(
  root: string,
  rules: WalkRules,
  disk: Disk = { list: listFolder, resolve: resolveLink },
): FoundFile[] {
  const found: FoundFile[] = [];
  const excluded = rules.excluded.filter((place) => !isWithin(place, root));

  const visit = (folder: string, prefix: string, ancestors: readonly string[]): void => {
    for (const entry of disk.list(folder).toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      if (isPrivateName(entry.name)) continue;
      const name = prefix + entry.name.normalize();
      const direct = { path: folder + path.sep + entry.name, kind: entry };
      const { path: real, kind } =
        (entry.isSymbolicLink() ? follow(disk.resolve(direct.path), name, rules) : direct) ?? {};
      if (real === undefined || excluded.some((place) => isWithin(place, real))) continue;

      if (kind?.isDirectory() && !ancestors.includes(real)) visit(real, `${name}/`, [...ancestors, real]);
      else if (!kind?.isFile() || !rules.wants(name)) continue;
      else if (/[\p{Cc}\ufffd\\]/u.test(name)) rules.skipped(name, 'no URL can spell its name');
      else found.push({ name, path: real });
    }
  };
  visit(root, '', [root]);
  return found;
}

function resolveLink(link: string): Target | undefined {
  const target = ifPresent(link, () => realpathSync(link));
  const kind = target === undefined ? undefined : ifPresent(target, () => statSync(target));
  return kind && { path: target!, kind };
}

function follow(target: Target | undefined, name: string, rules: WalkRules): Target | undefined {
  if (target && rules.follows(target.path, target.kind.isDirectory())) return target;
  const kind = target?.kind;
  if (kind?.isDirectory() || rules.wants(name)) {
    rules.skipped(name, kind ? 'it is a link that leads out of bounds' : 'it is a link to nothing');
  }
  return undefined;
}

/**
 * The real path of a folder that must exist.
 * @param role what the folder is, for the message: `template root`
 */
export function requireFolder(folder: string, role: string): string {
  const stats = ifPresent(folder, () => statSync(folder));
  if (stats?.isDirectory()) return realpathSync(folder);
  throw new SamovarError(`the ${role} ${folder} ${stats ? 'is not a folder' : 'does not exist'}`, {
    remedy: /\.(jar|war|zip)$/i.test(folder) ? 'Unpack the archive and name the folder.' : undefined,
  });
}
