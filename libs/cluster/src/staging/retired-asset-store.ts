import { type Artifacts, type SigningKey, asBuffer } from '@samovar/release';
import type { Link } from '../links/link';
import { type RetiredAsset, STATEMENT, encodeAssetIndex } from '../protocol/asset-index';

/** Old files are a convenience, so they leave this much of Redis's memory to releases and sessions. */
const FREE_SHARE = 0.25;

/** Makes Redis hold the retired static files of an activation, and no others. */
export class RetiredAssetStore {
  constructor(
    private readonly link: Link,
    private readonly key: SigningKey,
  ) {}

  /**
   * Writes only what Redis lacks, so it also serves as a repair. Returns how many files found no room.
   * @param assets the most recently retired first
   */
  async update(
    sequence: number,
    assets: readonly RetiredAsset[],
    read: (hash: string) => Promise<Uint8Array | undefined>,
  ): Promise<number> {
    const { retiredAssets: storage, cluster } = this.link;
    if (!storage) return 0;
    const index: Artifacts =
      assets.length > 0 ? encodeAssetIndex(this.key, { cluster, sequence }, assets) : new Map();
    const files = new Set(assets.map(({ hash }) => hash));
    const stored = new Set(await storage.list());

    const lacking = [...files].filter((hash) => !stored.has(hash));
    while (lacking.length > 0 && (await this.hasRoomFor(0))) {
      const bytes = await read(lacking[0]!);
      if (bytes && !(await this.hasRoomFor(bytes.length))) break;
      if (bytes) await storage.put(new Map([[lacking[0]!, bytes]]));
      lacking.shift();
    }
    const statement = index.get(STATEMENT);
    if (statement) {
      const current = (await storage.get([STATEMENT])).get(STATEMENT);
      const isIntact =
        current && asBuffer(statement).equals(current) && [...index.keys()].every((name) => stored.has(name));
      // The statement goes last, since an edge that reads it will ask for the index.
      if (!isIntact) for (const entry of index) await storage.put(new Map([entry]));
    }
    await storage.remove([...stored].filter((name) => !files.has(name) && !index.has(name)));
    return lacking.length;
  }

  private async hasRoomFor(bytes: number): Promise<boolean> {
    const memory = await this.link.readMemory();
    return !memory?.maxBytes || memory.usedBytes + bytes <= memory.maxBytes * (1 - FREE_SHARE);
  }
}
