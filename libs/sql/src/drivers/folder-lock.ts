import { closeSync, constants, ftruncateSync, mkdirSync, openSync, readFileSync, writeSync } from 'node:fs';
import path from 'node:path';
import { loadPackage } from './driver';

export class FolderLocked extends Error {}

/**
 * Locks a database folder, because two writers would corrupt it, and returns the function that unlocks it.
 * The operating system holds the lock, so it ends with its owner and also holds between containers. The
 * file has the owner's process id, for the error that others get.
 */
export function lockFolder(folder: string): () => void {
  const tryLock = loadTryLock();
  const file = `${folder}.lock`;
  mkdirSync(path.dirname(folder), { recursive: true });
  const descriptor = openSync(file, constants.O_RDWR | constants.O_CREAT);
  const isFree = tryLock?.(descriptor) ?? true;
  const owner = readOwner(file);
  if (!isFree || isUnlockedOwnerRunning(owner)) {
    closeSync(descriptor);
    throw new FolderLocked(
      `the embedded database ${folder} is in use by ${owner ? `process ${owner.trim()}` : 'another process'}. ` +
        'It serves one process only: for more, give the plugin the url of a PostgreSQL server.',
    );
  }
  ftruncateSync(descriptor);
  writeSync(descriptor, tryLock ? `${process.pid}\n` : `${process.pid}`);
  return () => {
    // The file stays, since another process may have opened it in order to lock it.
    ftruncateSync(descriptor);
    closeSync(descriptor);
  };
}

/**
 * Gives nothing on a platform for which the package has no binary. Its version is pinned, because 1.6.0
 * crashes Node 20.
 */
function loadTryLock(): ((descriptor: number) => boolean) | undefined {
  try {
    return loadPackage('fs-native-extensions').tryLock;
  } catch {
    return undefined;
  }
}

/** Windows lets nobody else read a locked file. */
function readOwner(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** An owner that holds no lock, such as Samovar 0.1.0, writes its id with no line break after it. */
function isUnlockedOwnerRunning(owner: string): boolean {
  if (!/^[1-9]\d*$/.test(owner) || Number(owner) === process.pid) return false;
  try {
    return process.kill(Number(owner), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
