import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/**
 * Locks a database folder for this process, because two writers would corrupt it, and returns the function
 * that unlocks it. The lock file holds the owner's process id, so the error can name the owner and a dead
 * owner's lock is taken over at once. Locks that expire by age, such as proper-lockfile's, can do neither,
 * and would lapse while a long query blocks the event loop.
 */
export function lockFolder(folder: string): () => void {
  const lock = `${folder}.lock`;
  mkdirSync(path.dirname(folder), { recursive: true });
  if (!claim(lock)) {
    const holder = Number(readFileSync(lock, 'utf8'));
    // A lock with this process's own id is stale: a restarted container gives out the same id again.
    if (holder !== process.pid && holder > 0 && isRunning(holder)) throw inUse(folder, `process ${holder}`);
    rmSync(lock, { force: true });
    if (!claim(lock)) throw inUse(folder, 'another process');
  }
  return () => rmSync(lock, { force: true });
}

function claim(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function inUse(folder: string, holder: string): Error {
  return new Error(
    `the embedded database ${folder} is in use by ${holder}. ` +
      'It serves one process only: for more, give the plugin the url of a PostgreSQL server.',
  );
}
