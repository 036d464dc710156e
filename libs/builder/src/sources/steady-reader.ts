import { SamovarError } from '@samovar/common';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Sources } from './sources';

/** A program that rewrites several files is taken to have finished once it has paused for this long. */
const QUIET_MILLIS = 200;
const ATTEMPTS = 15;
const MOST_NAMED = 3;

/** What a `SteadyReader` needs of a `SourceReader`. */
export interface Reader {
  read(isRereading: boolean): Promise<Sources>;
  /** When the newest of the files that the last reading found changed was written. */
  readonly lastChange: number;
  checkoutLock(): string | undefined;
}

/**
 * Reads sources that held still. A reading takes time, so one that overlaps a checkout or an rsync has files
 * of two versions. It counts only once a second reading has found the same.
 */
export class SteadyReader {
  private last?: Sources;

  constructor(private readonly reader: Reader) {}

  /** @throws SamovarError if the sources keep changing */
  async read(): Promise<Sources> {
    const { reader } = this;
    let sources = await reader.read(false);
    let changed = changedFiles(this.last, sources);
    if (changed.length === 0) return sources;
    // A single saved file is the usual case, and should not have to wait.
    let pause =
      changed.length > 1 ? Math.min(QUIET_MILLIS, reader.lastChange + QUIET_MILLIS - Date.now()) : 0;

    let lock: string | undefined;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++, pause = QUIET_MILLIS) {
      if (pause > 0) await sleep(pause);
      lock = reader.checkoutLock();
      const before = sources;
      sources = await reader.read(true);
      changed = changedFiles(before, sources);
      if (changed.length === 0 && !lock) return (this.last = sources);
    }
    throw changed.length > 0 ? keepChanging(changed) : checkoutUnderWay(lock!);
  }
}

function changedFiles(before: Sources | undefined, after: Sources): string[] {
  return [
    ...changedIn(before?.templates, after.templates).map(([, { file }]) => file),
    ...changedIn(before?.assets, after.assets).map(([url]) => url),
    ...changedIn(before?.files, after.files).map(([file]) => file),
  ];
}

function changedIn<File extends { readonly hash: string }>(
  before: ReadonlyMap<string, File> = new Map(),
  after: ReadonlyMap<string, File>,
): [string, File][] {
  const changed: [string, File][] = [];
  after.forEach((file, name) => before.get(name)?.hash === file.hash || changed.push([name, file]));
  before.forEach((file, name) => after.has(name) || changed.push([name, file]));
  return changed;
}

function keepChanging(files: readonly string[]): SamovarError {
  const others = files.length > MOST_NAMED ? ` and ${files.length - MOST_NAMED} more` : '';
  return new SamovarError(`the sources keep changing: ${files.slice(0, MOST_NAMED).join(', ')}${others}`, {
    remedy:
      'Nothing was compiled. Try again once the checkout or copy has finished. Move a file that never rests out of the site.',
  });
}

function checkoutUnderWay(lock: string): SamovarError {
  return new SamovarError('git is still changing the sources', {
    remedy: `Nothing was compiled. Try again once it has finished. If no git is running, remove ${lock}.`,
  });
}
