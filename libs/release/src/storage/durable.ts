import { randomBytes } from 'node:crypto';
import { type FileHandle, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';

export const TEMPORARY_SUFFIX = '.tmp';
const LONGEST_WRITE_MILLIS = 60_000;

/** Text, bytes, or bytes in pieces. */
type Content = string | Uint8Array | Uint8Array[];

/** The means by which a store changes its files. */
export interface FileWriter {
  write(file: string, content: string | Uint8Array): Promise<void>;
  /** A file that is missing counts as removed. */
  remove(file: string): Promise<void>;
}

export const DIRECT_WRITER: FileWriter = { write: writeDurably, remove: (file) => rm(file, { force: true }) };

/**
 * Replaces a file in one step: after a crash or a full disk it is whole, either as it was or as given.
 * @param through the folder in which the file is prepared, on the same volume. If it has gone, nothing is replaced.
 */
export async function writeDurably(
  file: string,
  content: Content,
  mode?: number,
  through = path.dirname(file),
): Promise<void> {
  const folder = path.dirname(file);
  const created = await mkdir(folder, { recursive: true });
  const name = `${path.basename(file)}.${randomBytes(6).toString('hex')}${TEMPORARY_SUFFIX}`;
  const temporary = path.join(through, name);
  const handle = await open(temporary, 'wx', mode);
  try {
    try {
      await writeAll(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  await syncFolder(folder);
  if (created) await syncFolder(path.dirname(created));
}

/**
 * Removes the temporary files that killed processes left for `file`. Recent ones stay, because another
 * process may be writing them.
 */
export async function removeUnfinished(file: string): Promise<void> {
  const folder = path.dirname(file);
  for (const name of await readdir(folder)) {
    if (!name.startsWith(`${path.basename(file)}.`) || !name.endsWith(TEMPORARY_SUFFIX)) continue;
    const { mtimeMs } = await stat(path.join(folder, name));
    if (Date.now() - mtimeMs > LONGEST_WRITE_MILLIS) await rm(path.join(folder, name), { force: true });
  }
}

/**
 * Flushes a folder, without which a rename could be lost in a crash. Windows cannot open a folder and does
 * not need this.
 */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function writeAll(handle: FileHandle, content: Content): Promise<void> {
  if (!Array.isArray(content)) return handle.writeFile(content);
  // On a full disk `writev` writes less than it was given, and reports no error.
  const { bytesWritten } = await handle.writev(content);
  const size = content.reduce((sum, piece) => sum + piece.length, 0);
  if (bytesWritten < size) throw new Error(`only ${bytesWritten} of ${size} bytes could be written`);
}
