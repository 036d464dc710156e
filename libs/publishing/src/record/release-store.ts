import type { ReleaseBundle } from '@samovar/compile-service';
import type { AssetTable } from '@samovar/release';

/** The releases that are kept, each with its sources. One caller at a time may change it. */
export interface ReleaseStore {
  /** The release ids, with the most recently stored last. */
  readonly ids: readonly string[];
  put(bundle: ReleaseBundle): Promise<void>;
  /**
   * @param id one of `ids`
   * @param known bundles in memory, whose artifacts are reused instead of being read again
   */
  get(id: string, known: readonly ReleaseBundle[]): Promise<ReleaseBundle>;
  /** @param id one of `ids` */
  assetsOf(id: string): Promise<AssetTable>;
  /** Gives one artifact of any kept release. */
  read(hash: string): Promise<Uint8Array | undefined>;
  retain(ids: ReadonlySet<string>): Promise<void>;
}

export class MemoryReleaseStore implements ReleaseStore {
  private readonly bundles = new Map<string, ReleaseBundle>();

  get ids(): string[] {
    return [...this.bundles.keys()];
  }

  async put(bundle: ReleaseBundle): Promise<void> {
    this.bundles.delete(bundle.release.id);
    this.bundles.set(bundle.release.id, bundle);
  }

  async get(id: string): Promise<ReleaseBundle> {
    return this.bundles.get(id)!;
  }

  async assetsOf(id: string): Promise<AssetTable> {
    return this.bundles.get(id)!.release.manifest;
  }

  async read(hash: string): Promise<Uint8Array | undefined> {
    return [...this.bundles.values()].map(({ release }) => release.artifacts.get(hash)).find(Boolean);
  }

  async retain(ids: ReadonlySet<string>): Promise<void> {
    for (const id of this.ids) if (!ids.has(id)) this.bundles.delete(id);
  }
}
