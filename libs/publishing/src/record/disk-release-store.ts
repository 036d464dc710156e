import { SamovarError, codeOf, messageOf } from '@samovar/common';
import { type ReleaseBundle, bundleOf } from '@samovar/compile-service';
import {
  ArtifactStore,
  type AssetTable,
  InvalidRelease,
  hashOf,
  loadAssetTable,
  parseJson,
  releaseIdOf,
} from '@samovar/release';
import { readFile } from 'node:fs/promises';
import type { TemplateEntry } from '../api';
import { afterHeader, damaged, headerOf } from './format';
import type { RecordFolder } from './record-folder';
import type { ReleaseStore } from './release-store';

const KIND = 'catalogue';

/** A line of the catalogue: the hashes of a release and of its inventory. */
interface CatalogueEntry {
  readonly release: string;
  readonly inventory: string;
}

/** The hashes of everything that a bundle has in the artifact store, so that pruning need not open the release. */
interface Inventory {
  readonly sources: readonly string[];
  readonly artifacts: readonly string[];
}

type Source = readonly [name: string, entry: TemplateEntry];

/** Successive bundles share nearly all their entries, so each is encoded once. */
const encoded = new WeakMap<TemplateEntry, { readonly hash: string; readonly bytes: Uint8Array }>();

/**
 * Contents are written to the artifact store before the catalogue names them, and are removed in the
 * opposite order. So every release in the catalogue is complete, whenever a crash happens.
 */
export class DiskReleaseStore implements ReleaseStore {
  /** How many `counted` inventories name each hash. Pruning thus reads only the inventories added or removed. */
  private readonly referenceCounts = new Map<string, number>();
  private readonly counted = new Set<string>();

  static async open(folder: RecordFolder): Promise<DiskReleaseStore> {
    const file = folder.pathOf(KIND);
    const catalogue = await readCatalogue(file);
    const store = await ArtifactStore.open(folder.pathOf('artifacts'), folder).catch((cause: unknown) => {
      throw cause instanceof InvalidRelease ? new SamovarError(cause.message, { cause }) : cause;
    });
    return new DiskReleaseStore(folder, store, catalogue);
  }

  private constructor(
    private readonly folder: RecordFolder,
    private readonly store: ArtifactStore,
    private catalogue: readonly CatalogueEntry[],
  ) {}

  get ids(): string[] {
    return this.catalogue.map(({ release }) => releaseIdOf(release));
  }

  async put({ release, snapshot }: ReleaseBundle): Promise<void> {
    const contents = new Map(release.artifacts);
    const sources = [...snapshot.templates].map((source) => {
      const { hash, bytes } = encode(source);
      contents.set(hash, bytes);
      return hash;
    });
    const listing = Buffer.from(JSON.stringify({ sources, artifacts: [...release.artifacts.keys()] }));
    const inventory = hashOf(listing);
    await this.store.put(contents.set(inventory, listing));
    const others = this.catalogue.filter((listed) => releaseIdOf(listed.release) !== release.id);
    await this.writeCatalogue([...others, { release: release.hash, inventory }]);
  }

  async get(id: string, known: readonly ReleaseBundle[]): Promise<ReleaseBundle> {
    const listed = this.catalogue.find(({ release }) => releaseIdOf(release) === id)!;
    try {
      const release = await this.store.getRelease(
        listed.release,
        known.map((bundle) => bundle.release),
      );
      const [inventory] = await this.readJson<Inventory>([listed.inventory]);
      return bundleOf(release, new Map(await this.readJson<Source>(inventory!.sources)));
    } catch (cause) {
      throw new SamovarError(`release ${id} cannot be read from the data folder: ${messageOf(cause)}`, {
        remedy: 'Restore the data folder from a backup, or move it aside and publish the whole site.',
        cause,
      });
    }
  }

  assetsOf(id: string): Promise<AssetTable> {
    const { release } = this.catalogue.find(({ release }) => releaseIdOf(release) === id)!;
    return loadAssetTable(release, (hashes) => this.store.get(hashes));
  }

  async read(hash: string): Promise<Uint8Array | undefined> {
    return (await this.store.get([hash])).get(hash);
  }

  async retain(ids: ReadonlySet<string>): Promise<void> {
    const kept = this.catalogue.filter(({ release }) => ids.has(releaseIdOf(release)));
    if (kept.length === this.catalogue.length) return;
    await this.writeCatalogue(kept);
    const inventories = new Set(kept.map(({ inventory }) => inventory));
    for (const inventory of inventories) if (!this.counted.has(inventory)) await this.count(inventory, 1);
    for (const inventory of this.counted) if (!inventories.has(inventory)) await this.count(inventory, -1);
    await this.store.retain(new Set([...inventories, ...this.referenceCounts.keys()]));
  }

  private async count(inventory: string, step: 1 | -1): Promise<void> {
    const bytes = await this.read(inventory);
    if (!bytes) return;
    const { sources, artifacts } = parseJson(bytes) as Inventory;
    for (const hash of [...sources, ...artifacts]) {
      const uses = (this.referenceCounts.get(hash) ?? 0) + step;
      if (uses > 0) this.referenceCounts.set(hash, uses);
      else this.referenceCounts.delete(hash);
    }
    if (step > 0) this.counted.add(inventory);
    else this.counted.delete(inventory);
  }

  private async readJson<T>(hashes: readonly string[]): Promise<T[]> {
    const found = await this.store.get(hashes);
    return hashes.map((hash) => {
      const bytes = found.get(hash);
      if (!bytes) throw new Error('part of its sources is missing or damaged');
      return parseJson(bytes) as T;
    });
  }

  private async writeCatalogue(catalogue: readonly CatalogueEntry[]): Promise<void> {
    const lines = catalogue.map(({ release, inventory }) => `${release} ${inventory}\n`);
    await this.folder.write(this.folder.pathOf(KIND), headerOf(KIND) + lines.join(''));
    this.catalogue = catalogue;
  }
}

async function readCatalogue(file: string): Promise<CatalogueEntry[]> {
  const bytes = await readFile(file).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    return Buffer.from(headerOf(KIND));
  });
  const lines = afterHeader(file, KIND, bytes).toString().split('\n').filter(Boolean);
  return lines.map((line, index) => {
    const [, release, inventory] = /^([0-9a-f]{64}) ([0-9a-f]{64})$/.exec(line) ?? [];
    if (!release || !inventory) throw damaged(file, index + 2);
    return { release, inventory };
  });
}

function encode(source: Source): { readonly hash: string; readonly bytes: Uint8Array } {
  let known = encoded.get(source[1]);
  if (!known) {
    const bytes = Buffer.from(JSON.stringify(source));
    encoded.set(source[1], (known = { hash: hashOf(bytes), bytes }));
  }
  return known;
}
