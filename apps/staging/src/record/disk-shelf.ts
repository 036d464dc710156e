import { SamovarError, codeOf, messageOf } from '@samovar/config';
import {
  ArtifactStore,
  InvalidRelease,
  hashOf,
  parseJson,
  releaseIdOf,
  writeDurably,
} from '@samovar/release';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { TemplateEntry } from '../api';
import { type Edition, editionOf } from '../edition';
import { afterHeader, damaged, headerOf } from './format';
import type { Shelf } from './shelf';

const KIND = 'catalogue';

/** A line of the catalogue: the hashes of a release and of its inventory. */
interface Listed {
  readonly release: string;
  readonly inventory: string;
}

/** Everything that an edition needs of the store, so that pruning need not open the release. */
interface Inventory {
  readonly sources: readonly string[];
  readonly artifacts: readonly string[];
}

type Source = readonly [name: string, entry: TemplateEntry];

/** Successive editions share nearly all their entries, so each is encoded once. */
const encoded = new WeakMap<TemplateEntry, { readonly hash: string; readonly bytes: Uint8Array }>();

/**
 * Contents go into a store by hash, and only then into the catalogue that names them; they leave in
 * the opposite order. So whatever the catalogue lists is whole, wherever a crash falls.
 */
export class DiskShelf implements Shelf {
  static async open(folder: string): Promise<DiskShelf> {
    const file = path.join(folder, KIND);
    const catalogue = await readCatalogue(file);
    const store = await ArtifactStore.open(path.join(folder, 'artifacts')).catch((cause: unknown) => {
      throw cause instanceof InvalidRelease ? new SamovarError(cause.message, { cause }) : cause;
    });
    return new DiskShelf(file, store, catalogue);
  }

  private constructor(
    private readonly file: string,
    private readonly store: ArtifactStore,
    private catalogue: readonly Listed[],
  ) {}

  get ids(): string[] {
    return this.catalogue.map(({ release }) => releaseIdOf(release));
  }

  async put({ release, snapshot }: Edition): Promise<void> {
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
    await this.list([...others, { release: release.hash, inventory }]);
  }

  async get(id: string, known: readonly Edition[]): Promise<Edition> {
    const listed = this.catalogue.find(({ release }) => releaseIdOf(release) === id)!;
    try {
      const release = await this.store.getRelease(
        listed.release,
        known.map((edition) => edition.release),
      );
      const [inventory] = await this.read<Inventory>([listed.inventory]);
      return editionOf(release, new Map(await this.read<Source>(inventory!.sources)));
    } catch (cause) {
      throw new SamovarError(`release ${id} cannot be read from the data folder: ${messageOf(cause)}`, {
        remedy: 'Publish it again from its sources, or restore the data folder from a backup.',
        cause,
      });
    }
  }

  async retain(ids: ReadonlySet<string>): Promise<void> {
    const kept = this.catalogue.filter(({ release }) => ids.has(releaseIdOf(release)));
    if (kept.length === this.catalogue.length) return;
    await this.list(kept);
    const wanted = new Set(kept.map(({ inventory }) => inventory));
    for (const bytes of (await this.store.get([...wanted])).values()) {
      const { sources, artifacts } = parseJson(bytes) as Inventory;
      for (const hashes of [sources, artifacts]) for (const hash of hashes) wanted.add(hash);
    }
    await this.store.retain(wanted);
  }

  private async read<T>(hashes: readonly string[]): Promise<T[]> {
    const found = await this.store.get(hashes);
    return hashes.map((hash) => {
      const bytes = found.get(hash);
      if (!bytes) throw new Error('part of its sources is missing or damaged');
      return parseJson(bytes) as T;
    });
  }

  private async list(catalogue: readonly Listed[]): Promise<void> {
    const lines = catalogue.map(({ release, inventory }) => `${release} ${inventory}\n`);
    await writeDurably(this.file, headerOf(KIND) + lines.join(''));
    this.catalogue = catalogue;
  }
}

async function readCatalogue(file: string): Promise<Listed[]> {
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
