import { SerialQueue, codeOf, messageOf } from '@samovar/common';
import {
  type Artifacts,
  type Release,
  listPackFile,
  piecesOfPack,
  readPackFile,
  removeUnfinished,
  sizeOf,
  writeDurably,
} from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { rm, stat } from 'node:fs/promises';

/** The base file is rewritten once the changes exceed this fraction of the release's size. */
const MAX_CHANGES_FRACTION = 0.1;

export interface Cached {
  /**
   * The signed activation of each file. The follower verifies these and the artifacts as it does those from
   * Redis.
   */
  readonly activations: readonly unknown[];
  readonly artifacts: Artifacts;
}

/**
 * Keeps on disk what an edge last served. A base file has a whole release and a second file has what has
 * changed since, so that a small publish is a small write. An edge can run without the cache, so a failure is
 * only a warning.
 */
export class DiskCache {
  private readonly changesFile: string;
  private readonly serial = new SerialQueue();
  private unsaved: { readonly signed: unknown; readonly releases: readonly Release[] } | null = null;
  /** The first save rewrites the base file, because one left by an earlier process may be damaged. */
  private hasWrittenWhole = false;
  /** The base file's index, and what its `stat` was then. */
  private base?: { readonly stamp: string; readonly hashes: ReadonlySet<string> };

  constructor(
    readonly file: string,
    private readonly log: Log,
  ) {
    this.changesFile = `${file}.changes`;
  }

  async read(): Promise<Cached> {
    await removeUnfinished(this.file).catch(() => undefined);
    const packs = [];
    for (const file of [this.file, this.changesFile]) {
      try {
        packs.push(await readPackFile('cache', file));
      } catch (error) {
        if (codeOf(error) !== 'ENOENT') this.log.warn(`cannot use the cache ${file}: ${messageOf(error)}`);
      }
    }
    return { activations: packs.map(({ header }) => header), artifacts: merge(packs) };
  }

  /** Writes in the background. If several saves are waiting, only the last is written. */
  save(signed: unknown, releases: readonly Release[]): void {
    this.unsaved = { signed, releases };
    void this.serial.run(() => this.write());
  }

  flush(): Promise<void> {
    return this.serial.idle();
  }

  private async write(): Promise<void> {
    if (!this.unsaved) return;
    const { signed, releases } = this.unsaved;
    this.unsaved = null;
    try {
      const whole = merge(releases);
      const changes = await this.changesIn(whole);
      if (changes) return await writeDurably(this.changesFile, piecesOfPack('cache', signed, changes));
      await writeDurably(this.file, piecesOfPack('cache', signed, whole));
      await rm(this.changesFile, { force: true });
      this.hasWrittenWhole = true;
    } catch (error) {
      this.log.warn(`cannot write the cache ${this.file}: ${messageOf(error)}`);
    }
  }

  /** Returns the artifacts that the base file lacks, or null if that file should be rewritten. */
  private async changesIn(whole: Artifacts): Promise<Artifacts | null> {
    const stored = this.hasWrittenWhole && (await this.listBase().catch(() => null));
    if (!stored) return null;
    const changes = new Map<string, Uint8Array>();
    whole.forEach((bytes, hash) => stored.has(hash) || changes.set(hash, bytes));
    return sizeOf(changes) <= MAX_CHANGES_FRACTION * sizeOf(whole) ? changes : null;
  }

  /** The index is read again if the file has been replaced, as another edge with this data folder may do. */
  private async listBase(): Promise<ReadonlySet<string>> {
    const { ino, size, ctimeMs } = await stat(this.file);
    const stamp = `${ino} ${size} ${ctimeMs}`;
    if (this.base?.stamp !== stamp)
      this.base = { stamp, hashes: new Set(await listPackFile('cache', this.file)) };
    return this.base.hashes;
  }
}

function merge(holders: readonly { readonly artifacts: Artifacts }[]): Artifacts {
  return holders.length === 1
    ? holders[0]!.artifacts
    : new Map(holders.flatMap(({ artifacts }) => [...artifacts]));
}
