import { codeOf, messageOf } from '@samovar/config';
import {
  type Artifacts,
  type Release,
  piecesOfPack,
  readPackFile,
  removeUnfinished,
  writeDurably,
} from '@samovar/release';
import type { Log } from '@samovar/sdk';
import { Turns } from '../turns';

export interface Cached {
  /** The activation. It is verified like one from Redis, and so are the artifacts. */
  readonly signed: unknown;
  readonly artifacts: Artifacts;
}

/** What an edge last served, in one file. An edge can do without it, so its failures are only warnings. */
export class DiskCache {
  private readonly turns = new Turns();
  private unsaved: { readonly signed: unknown; readonly releases: readonly Release[] } | null = null;

  constructor(
    readonly file: string,
    private readonly log: Log,
  ) {}

  async read(): Promise<Cached | null> {
    await removeUnfinished(this.file).catch(() => undefined);
    try {
      const { header, artifacts } = await readPackFile('cache', this.file);
      return { signed: header, artifacts };
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') this.log.warn(`cannot use the cache ${this.file}: ${messageOf(error)}`);
      return null;
    }
  }

  /** Writes in the background. Of several that wait, only the last is written. */
  save(signed: unknown, releases: readonly Release[]): void {
    this.unsaved = { signed, releases };
    void this.turns.take(() => this.write());
  }

  flush(): Promise<void> {
    return this.turns.idle();
  }

  private async write(): Promise<void> {
    if (!this.unsaved) return;
    const { signed, releases } = this.unsaved;
    this.unsaved = null;
    try {
      const artifacts = new Map(releases.flatMap((release) => [...release.artifacts]));
      await writeDurably(this.file, piecesOfPack('cache', signed, artifacts));
    } catch (error) {
      this.log.warn(`cannot write the cache ${this.file}: ${messageOf(error)}`);
    }
  }
}
