import { hashOf } from '@samovar/release';
import { type Dirent, type Stats, readFileSync, readdirSync, statSync } from 'node:fs';
import type { StoredFile } from '../sources/sources';
import { ifPresent } from './errors';

export const TOO_LARGE = 'too large';

type Stamp = Pick<Stats, 'ctimeMs' | 'mtimeMs' | 'size' | 'ino'>;

interface KnownFile extends Stamp {
  /** The file was old enough when it was read that any later write must change its stamp. */
  readonly settled: boolean;
  readonly content: StoredFile;
  /** The last round that asked for it. */
  round: number;
}

/**
 * Reads files, and spares rereading those that cannot have changed. Only bytes decide what has
 * changed: a file that is touched, or rewritten as it was, gives the very same object.
 *
 * Every round asks the file system about every file. Change notifications would be cheaper, but they are
 * not sent for network file systems or for writes through a hard link, and an edit would then be missed.
 */
export class FileCache {
  /** The latest change time among the files and folders that were found new or changed in this round. */
  lastChange = 0;

  private readonly files = new Map<string, KnownFile>();
  private folders = new Map<string, readonly Dirent[]>();
  private earlierFolders = this.folders;
  private round = 0;
  private roundStart = Date.now();

  /** Begins another reading of the site, forgetting what the last one did not ask for. */
  nextRound(): void {
    this.files.forEach(({ round }, file) => round < this.round && this.files.delete(file));
    [this.earlierFolders, this.folders] = [this.folders, new Map<string, readonly Dirent[]>()];
    this.round++;
    this.roundStart = Date.now();
    this.lastChange = 0;
  }

  /** A folder's entries, which are the very same array for as long as they do not change. */
  list(folder: string): readonly Dirent[] {
    let entries = this.folders.get(folder);
    if (entries) return entries;
    entries = listFolder(folder);
    const earlier = this.earlierFolders.get(folder);
    if (earlier && areSameEntries(earlier, entries)) entries = earlier;
    else this.noteChange(ifPresent(folder, () => statSync(folder)));
    this.folders.set(folder, entries);
    return entries;
  }

  /** Undefined if the file has gone since it was listed. */
  read(file: string, maxSize: number): StoredFile | typeof TOO_LARGE | undefined {
    const stats = ifPresent(file, () => statSync(file));
    if (!stats) return undefined;
    if (stats.size > maxSize) return TOO_LARGE;

    const known = this.files.get(file);
    if (known?.settled && isSameStamp(known, stats)) {
      known.round = this.round;
      return known.content;
    }
    const bytes = ifPresent(file, () => readFileSync(file));
    if (!bytes) return undefined;
    const content =
      known && bytes.equals(known.content.bytes) ? known.content : { bytes, hash: hashOf(bytes) };
    if (content !== known?.content) this.noteChange(stats);
    const { ctimeMs, mtimeMs, size, ino } = stats;
    const settled = isSettled(stats, this.roundStart);
    this.files.set(file, { ctimeMs, mtimeMs, size, ino, settled, content, round: this.round });
    return content;
  }

  private noteChange(stats: Stats | undefined): void {
    this.lastChange = Math.max(this.lastChange, stats?.ctimeMs ?? Date.now());
  }
}

export function listFolder(folder: string): readonly Dirent[] {
  return ifPresent(folder, () => readdirSync(folder, { withFileTypes: true })) ?? [];
}

function areSameEntries(a: readonly Dirent[], b: readonly Dirent[]): boolean {
  const kindOf = (entry: Dirent): number =>
    +entry.isFile() + 2 * +entry.isDirectory() + 4 * +entry.isSymbolicLink();
  return (
    a.length === b.length &&
    a.every((entry, i) => entry.name === b[i]!.name && kindOf(entry) === kindOf(b[i]!))
  );
}

/**
 * Compares two stats of a file. They include the change time because, unlike the modification time, no
 * program can set it back.
 */
function isSameStamp(a: Stamp, b: Stamp): boolean {
  return a.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;
}

/**
 * Whether a file's timestamp can be trusted. A second write within one tick of the file system's clock leaves
 * it unchanged, so a file changed that recently is read again next time. A time in whole seconds indicates a
 * coarse clock.
 */
function isSettled({ ctimeMs }: Stats, now: number): boolean {
  return now - ctimeMs > (ctimeMs % 1000 === 0 ? 3000 : 100);
}
