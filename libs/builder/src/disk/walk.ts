import { SamovarError } from '@samovar/common';
import { readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { ifPresent } from './errors';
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

/**
 * The wanted files under a folder, in a fixed order. It is synchronous because that is several
 * times faster for many small files, and builders run off the serving thread.
 */
export function walk(root: string, rules: WalkRules): FoundFile[] {
  const found: FoundFile[] = [];
  const excluded = rules.excluded.filter((place) => !isWithin(place, root));

  const visit = (folder: string, prefix: string, ancestors: readonly string[]): void => {
    const entries = ifPresent(folder, () => readdirSync(folder, { withFileTypes: true })) ?? [];
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (isPrivateName(entry.name)) continue;
      const name = prefix + entry.name.normalize();
      const direct = { path: folder + path.sep + entry.name, kind: entry };
      const { path: real, kind } = (entry.isSymbolicLink() ? follow(direct.path, name, rules) : direct) ?? {};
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

function follow(
  link: string,
  name: string,
  rules: WalkRules,
): { path: string; kind: { isDirectory(): boolean; isFile(): boolean } } | undefined {
  const target = ifPresent(link, () => realpathSync(link));
  const kind = target === undefined ? undefined : ifPresent(target, () => statSync(target));
  if (target !== undefined && kind && rules.follows(target, kind.isDirectory()))
    return { path: target, kind };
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
