import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/**
 * Claims a database folder for this process, since two that wrote to it would corrupt it. The claim of
 * a process that has died is taken over. Gives the function that lets go.
 */
export function lockFolder(folder: string): () => void {
  const lock = `${folder}.lock`;
  mkdirSync(path.dirname(folder), { recursive: true });
  if (!claim(lock)) {
    const holder = Number(readFileSync(lock, 'utf8'));
    // In a restarted container, the process that died had the id that this one has.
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
