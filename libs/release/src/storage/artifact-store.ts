import { mkdir, readFile, readdir } from 'node:fs/promises';
import path from 'node:path';
import { type Artifacts, detach, hashOf } from '../artifacts';
import { InvalidRelease } from '../errors';
import { type Release, loadRelease } from '../release';
import { DIRECT_WRITER, type FileWriter, TEMPORARY_SUFFIX } from './durable';
import { type Extent, encodePack, indexPack } from './pack';

const PACK_SUFFIX = '.pack';

interface Location extends Extent {
  readonly pack: string;
}

/**
 * Stores artifacts by hash in a folder, for one process at a time. Each `put` writes its new artifacts as one
 * pack, so a release of thousands of templates costs one disk flush and is stored completely or not at all.
 */
export class ArtifactStore {
  /** The packs that could not be read, with why. They are left alone. */
  readonly unreadable = new Map<string, string>();

  private readonly locations = new Map<string, Location>();
  /** The total size of the artifacts in each pack, including those that are no longer wanted. */
  private readonly packSizes = new Map<string, number>();
  private queue: Promise<unknown> = Promise.resolve();

  /** @throws InvalidRelease if another version of Samovar wrote the folder in its own format */
  static async open(folder: string, writer = DIRECT_WRITER): Promise<ArtifactStore> {
    const store = new ArtifactStore(folder, writer);
    await mkdir(folder, { recursive: true });
    for (const name of await readdir(folder)) {
      const file = path.join(folder, name);
      // A leftover that cannot be removed, as on a full disk, must not keep the store from opening.
      if (name.endsWith(TEMPORARY_SUFFIX)) await writer.remove(file).catch(() => undefined);
      else if (name.endsWith(PACK_SUFFIX)) await store.adopt(file);
    }
    return store;
  }

  private constructor(
    private readonly folder: string,
    private readonly writer: FileWriter,
  ) {}

  /** Resolves when they are all safely on disk. */
  put(artifacts: Artifacts): Promise<void> {
    return this.enqueue(() => {
      const fresh = new Map<string, Uint8Array>();
      for (const [hash, bytes] of artifacts) if (!this.locations.has(hash)) fresh.set(hash, bytes);
      return this.write(fresh);
    });
  }

  /** Leaves out what is missing or damaged. A later `put` then stores that again. */
  get(hashes: Iterable<string>): Promise<Artifacts> {
    return this.enqueue(() => this.read(hashes));
  }

  /**
   * A release whose `artifacts` were put here.
   * @param known releases in memory, with which it shares what it can
   * @throws InvalidRelease if part of it is missing or damaged
   */
  getRelease(hash: string, known: readonly Release[] = []): Promise<Release> {
    return loadRelease(hash, (hashes) => this.get(hashes), known);
  }

  /** Forgets all but `wanted`. A pack is rewritten, or deleted, once less than half of it is wanted. */
  retain(wanted: ReadonlySet<string>): Promise<void> {
    return this.enqueue(async () => {
      for (const hash of this.locations.keys()) if (!wanted.has(hash)) this.locations.delete(hash);
      const byPack = this.locate(this.locations.keys());
      for (const [pack, size] of [...this.packSizes]) {
        const kept = byPack.get(pack) ?? new Map<string, Extent>();
        const keptSize = [...kept.values()].reduce((sum, { length }) => sum + length, 0);
        if (kept.size > 0 && keptSize * 2 >= size) continue;
        await this.write(await this.read(kept.keys()));
        // Packs are named by content, so a rewritten one may have taken this very name.
        if ([...this.locations.values()].some((location) => location.pack === pack)) continue;
        await this.writer.remove(pack);
        this.packSizes.delete(pack);
      }
    });
  }

  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async adopt(pack: string): Promise<void> {
    const bytes = await readFile(pack);
    try {
      // A pack is named by its hash. If the two differ, each artifact is checked, so that a damaged one does
      // not hide a good copy in another pack.
      this.index(pack, bytes, path.basename(pack) !== hashOf(bytes) + PACK_SUFFIX);
    } catch (error) {
      if (!(error instanceof InvalidRelease)) throw error;
      if (isOfAnotherFormat(bytes, error))
        throw new InvalidRelease('format', `cannot use ${pack}: ${error.message}`);
      this.unreadable.set(pack, error.message);
    }
  }

  private index(pack: string, bytes: Buffer, isSuspect = false): void {
    let size = 0;
    for (const [hash, extent] of indexPack('artifacts', bytes).extents) {
      size += extent.length;
      if (!isSuspect || hashOf(cut(bytes, extent)) === hash) this.locations.set(hash, { pack, ...extent });
    }
    this.packSizes.set(pack, size);
  }

  private async write(artifacts: Artifacts): Promise<void> {
    if (artifacts.size === 0) return;
    const bytes = encodePack('artifacts', null, artifacts);
    const pack = path.join(this.folder, hashOf(bytes) + PACK_SUFFIX);
    await this.writer.write(pack, bytes);
    this.index(pack, bytes);
  }

  private async read(hashes: Iterable<string>): Promise<Artifacts> {
    const found = new Map<string, Uint8Array>();
    for (const [pack, extents] of this.locate(hashes)) {
      const bytes = await readFile(pack).catch((error: NodeJS.ErrnoException) => {
        if (error.code === 'ENOENT') return Buffer.alloc(0);
        throw error;
      });
      for (const [hash, extent] of extents) {
        const content = cut(bytes, extent);
        if (hashOf(content) === hash) found.set(hash, detach(content));
        else this.locations.delete(hash);
      }
    }
    return found;
  }

  private locate(hashes: Iterable<string>): Map<string, Map<string, Extent>> {
    const byPack = new Map<string, Map<string, Extent>>();
    for (const hash of hashes) {
      const location = this.locations.get(hash);
      if (location) byPack.set(location.pack, (byPack.get(location.pack) ?? new Map()).set(hash, location));
    }
    return byPack;
  }
}

function cut(bytes: Buffer, { offset, length }: Extent): Buffer {
  return bytes.subarray(offset, offset + length);
}

function isOfAnotherFormat(bytes: Buffer, error: InvalidRelease): boolean {
  return error.flaw === 'format' && bytes.indexOf('samovar artifacts ') === 0;
}
