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
import { rm } from 'node:fs/promises';

/** When the changes come to more than this share of the whole, the whole is written again. */
const LARGEST_CHANGES = 0.1;

export interface Cached {
  /** One from each file. They are verified like those from Redis, and so are the artifacts. */
  readonly activations: readonly unknown[];
  readonly artifacts: Artifacts;
}

/**
 * What an edge last served: a whole release in one file, and what has changed since in another, so that
 * a small publish is a small write. An edge can do without it, so its failures are only warnings.
 */
export class DiskCache {
  private readonly changesFile: string;
  private readonly serial = new SerialQueue();
  private unsaved: { readonly signed: unknown; readonly releases: readonly Release[] } | null = null;
  /** What was there before this process may have decayed. */
  private hasWrittenWhole = false;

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

  /** Writes in the background. Of several that wait, only the last is written. */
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

  /** Null if it is time to write the whole. The file is asked each time, as another worker may have replaced it. */
  private async changesIn(whole: Artifacts): Promise<Artifacts | null> {
    const stored = this.hasWrittenWhole && (await listPackFile('cache', this.file).catch(() => null));
    if (!stored) return null;
    const changes = new Map(whole);
    for (const hash of stored) changes.delete(hash);
    return sizeOf(changes) <= LARGEST_CHANGES * sizeOf(whole) ? changes : null;
  }
}

function merge(holders: readonly { readonly artifacts: Artifacts }[]): Artifacts {
  return holders.length === 1
    ? holders[0]!.artifacts
    : new Map(holders.flatMap(({ artifacts }) => [...artifacts]));
}
