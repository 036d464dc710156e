import type { Settings } from '@samovar/config';
import {
  type Keyring,
  type Release,
  assetAtHashedAddress,
  contentOf,
  hashedAddressOf,
  intactArtifacts,
  keepsRetiredAssets,
  parseJson,
} from '@samovar/release';
import { LRUCache } from 'lru-cache';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '../links/link';
import { type RetiredAsset, STATEMENT, verifyAssetIndex } from '../protocol/asset-index';

/** However many unknown addresses are asked for, the index is read this often at most. */
const INDEX_EVERY_MILLIS = 1000;
const INDEX_WAIT_MILLIS = 200;
const FILE_WAIT_MILLIS = 2000;
/** This many of the files that the edge has itself stopped serving are remembered. */
const MOST_REMEMBERED = 20_000;

export interface FoundAsset {
  readonly hash: string;
  readonly contentType: string;
  readonly bytes: Uint8Array;
  /** Whether the address has the file's hash, and so will never lead to other content. */
  readonly isImmutable: boolean;
}

interface AssetFinderOptions {
  readonly link: Link;
  readonly keys: Keyring;
  readonly settings: Settings;
}

/**
 * Finds a static file in whichever release has it: one that the edge holds, one that it has served, or one
 * that staging keeps. What it has served covers the moment before staging has listed those files in Redis.
 */
export class AssetFinder {
  /** Both tables have each file under its hashed address, and the latest version under its plain one. */
  private readonly remembered = new LRUCache<string, RetiredAsset>({ max: 2 * MOST_REMEMBERED });
  private index = { hash: '', assets: new Map<string, RetiredAsset>() };
  private readonly contents: LRUCache<string, Uint8Array>;
  private reading = { started: -Infinity, done: Promise.resolve() };
  private served: readonly Release[] = [];
  private sequence = 0;

  /** @param held gives the releases that are served or on offer */
  constructor(
    private readonly options: AssetFinderOptions,
    private readonly held: () => readonly Release[],
  ) {
    this.contents = new LRUCache({
      maxSize: Math.max(1, options.settings['assets.maxSize']),
      sizeCalculation: ({ length }) => Math.max(1, length),
      ignoreFetchAbort: true,
      fetchMethod: (hash) => this.fetch(hash),
    });
  }

  noteSwitch(sequence: number, releases: readonly Release[]): void {
    const keptMillis = this.options.settings['assets.keepRemoved'];
    for (const release of this.served) {
      if (releases.includes(release) || !keepsRetiredAssets(release.manifest, keptMillis)) continue;
      for (const [path, entry] of release.manifest.assets) {
        if (releases.some(({ manifest }) => manifest.assets.get(path)?.hash === entry.hash)) continue;
        list(this.remembered, { ...entry, path, retired: Date.now() });
        this.contents.set(entry.hash, contentOf(release, entry));
      }
    }
    [this.sequence, this.served] = [sequence, releases];
  }

  /**
   * It never rejects, and waits only briefly for Redis.
   * @param keptMillis for how long a removed file is still found at its plain address
   */
  async find(address: string, keptMillis: number): Promise<FoundAsset | null> {
    const held = this.findHeld(address, keptMillis > 0);
    if (held) return held;

    const lookUp = (): RetiredAsset | undefined =>
      [this.remembered.get(address), this.index.assets.get(address)].find(
        (asset) => asset && (asset.path !== address || Date.now() - asset.retired < keptMillis),
      );
    if (!lookUp()) await this.readIndex();
    const asset = lookUp();
    if (!asset) return null;
    const { path, hash, contentType } = asset;
    const bytes = await within(FILE_WAIT_MILLIS, this.contents.fetch(hash));
    return bytes ? { hash, contentType, bytes, isImmutable: path !== address } : null;
  }

  private findHeld(address: string, allowsPlain: boolean): FoundAsset | null {
    for (const release of this.held()) {
      const hashed = assetAtHashedAddress(release.manifest, address);
      // A file of a release that is only on offer is not public yet, unless its hash is known.
      const entry =
        hashed ?? (allowsPlain && this.served.includes(release) && release.manifest.assets.get(address));
      if (entry) return { ...entry, bytes: contentOf(release, entry), isImmutable: hashed !== undefined };
    }
    return null;
  }

  /** Requests that come together share one reading, and one deadline. */
  private readIndex(): Promise<void> {
    const started = performance.now();
    if (started - this.reading.started >= INDEX_EVERY_MILLIS) {
      this.reading = { started, done: within(INDEX_WAIT_MILLIS, this.updateIndex()) };
    }
    return this.reading.done;
  }

  private async updateIndex(): Promise<void> {
    const { link, keys, settings } = this.options;
    const statement = (await link.retiredAssets?.get([STATEMENT]))?.get(STATEMENT);
    const oldest = this.sequence - settings['cluster.retention'];
    const hash = statement && verifyAssetIndex(keys, link.cluster, oldest, statement);
    const bytes = hash && hash !== this.index.hash && (await this.fetch(hash));
    if (!bytes) return;
    this.index = { hash, assets: new Map() };
    for (const asset of (parseJson(bytes) as RetiredAsset[]).toReversed()) list(this.index.assets, asset);
  }

  private async fetch(hash: string): Promise<Uint8Array | undefined> {
    const stored = await this.options.link.retiredAssets?.get([hash]);
    return stored && (await intactArtifacts([hash], stored)).get(hash);
  }
}

function list(table: { set(address: string, asset: RetiredAsset): unknown }, asset: RetiredAsset): void {
  table.set(hashedAddressOf(asset.path, asset.hash), asset);
  table.set(asset.path, asset);
}

/** Gives nothing if the work fails or takes too long. The follower already reports a Redis that is away. */
function within<T>(millis: number, work: Promise<T>): Promise<T | undefined> {
  return Promise.race([work.catch(() => undefined), sleep(millis, undefined, { ref: false })]);
}
