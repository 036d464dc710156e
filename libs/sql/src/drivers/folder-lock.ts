import { closeSync, constants, ftruncateSync, mkdirSync, openSync, readFileSync, writeSync } from 'node:fs';
import path from 'node:path';
import { loadPackage } from './driver';

/**
 * Locks a database folder, because two writers would corrupt it, and returns the function that unlocks it.
 * The operating system holds the lock, so it ends with its owner and also holds between containers. The
 * file has the owner's process id, for the error that others get.
 */
export function lockFolder(folder: string): () => void {
  const { tryLock } = loadPackage('fs-native-extensions') as { tryLock(descriptor: number): boolean };
  const file = `${folder}.lock`;
  mkdirSync(path.dirname(folder), { recursive: true });
  const descriptor = openSync(file, constants.O_RDWR | constants.O_CREAT);
  const isLocked = tryLock(descriptor);
  const owner = readOwner(file);
  if (!isLocked || isOldOwnerRunning(owner)) {
    closeSync(descriptor);
    throw new Error(
      `the embedded database ${folder} is in use by ${owner ? `process ${owner.trim()}` : 'another process'}. ` +
        'It serves one process only: for more, give the plugin the url of a PostgreSQL server.',
    );
  }
  ftruncateSync(descriptor);
  writeSync(descriptor, `${process.pid}\n`);
  return () => {
    // The file stays, since another process may have opened it in order to lock it.
    ftruncateSync(descriptor);
    closeSync(descriptor);
  };
}

/** Windows lets nobody else read a locked file. */
function readOwner(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** Samovar 0.1.0 takes no lock, and writes its id with no line break after it. */
function isOldOwnerRunning(owner: string): boolean {
  if (!/^[1-9]\d*$/.test(owner) || Number(owner) === process.pid) return false;
  try {
    return process.kill(Number(owner), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
