import { hashOf } from '@samovar/release';
import { type Stats, readFileSync, statSync } from 'node:fs';
import type { StoredFile } from '../sources/sources';
import { ifPresent } from './errors';

export const TOO_LARGE = 'too large';

interface Known {
  readonly stats: Stats;
  /** The file was old enough when it was read that any later write must change its `stats`. */
  readonly settled: boolean;
  readonly content: StoredFile;
}

/**
 * Reads files, and spares rereading those that cannot have changed. Only bytes decide what has
 * changed: a file that is touched, or rewritten as it was, gives the very same object.
 */
export class FileCache {
  private known = new Map<string, Known>();
  private earlier = new Map<string, Known>();

  /** Begins another reading of the site, forgetting the files that the last one did not ask for. */
  nextRound(): void {
    this.earlier = this.known;
    this.known = new Map();
  }

  /** Undefined if the file has gone since it was listed. */
  read(file: string, maxSize: number): StoredFile | typeof TOO_LARGE | undefined {
    const now = Date.now();
    const stats = ifPresent(file, () => statSync(file));
    if (!stats) return undefined;
    if (stats.size > maxSize) return TOO_LARGE;

    let known = this.known.get(file) ?? this.earlier.get(file);
    if (!known?.settled || !isSameStamp(known.stats, stats)) {
      const bytes = ifPresent(file, () => readFileSync(file));
      if (!bytes) return undefined;
      const content =
        known && bytes.equals(known.content.bytes) ? known.content : { bytes, hash: hashOf(bytes) };
      known = { stats, settled: isSettled(stats, now), content };
    }
    this.known.set(file, known);
    return known.content;
  }
}

/**
 * Compares two stats of a file. They include the change time because, unlike the modification time, no
 * program can set it back.
 */
function isSameStamp(a: Stats, b: Stats): boolean {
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
