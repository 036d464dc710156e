import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';

/** An older lock was left by a git that was killed. */
const LONGEST_CHECKOUT_MILLIS = 600_000;

/**
 * The lock of a git command that is rewriting the work tree around `folder`, if there is one. Git holds an
 * empty `index.lock` while it writes files, and fills it afterwards, or before it waits for a commit message.
 */
export function checkoutLockOf(folder: string): string | undefined {
  try {
    const repository = repositoryOf(folder);
    const lock = repository && path.join(repository, 'index.lock');
    const stats = lock ? statSync(lock, { throwIfNoEntry: false }) : undefined;
    return stats?.size === 0 && Date.now() - stats.mtimeMs < LONGEST_CHECKOUT_MILLIS ? lock : undefined;
  } catch {
    // The repository is no part of the site, and need not be readable.
    return undefined;
  }
}

export function repositoryOf(folder: string): string | undefined {
  const marker = path.join(folder, '.git');
  const stats = statSync(marker, { throwIfNoEntry: false });
  if (!stats) return path.dirname(folder) === folder ? undefined : repositoryOf(path.dirname(folder));
  if (stats.isDirectory()) return marker;
  // A submodule or a linked work tree has a file that names its repository.
  const named = /^gitdir: (.+)$/m.exec(readFileSync(marker, 'utf8'))?.[1];
  return named && path.resolve(folder, named);
}
