import { type Artifacts, type Release, loadRelease } from '@samovar/release';
import { type ReleaseBundle, bundleOf } from '../release-bundle';
import type { TemplateEntry } from '../snapshot';

type Templates = ReadonlyMap<string, TemplateEntry>;

/**
 * A bundle on its way between threads, as its difference from the one before: copying a large site
 * whole would take longer than compiling an edit to it. Parcels must be unpacked in order, all of them.
 */
export interface Parcel {
  readonly hash: string;
  readonly artifacts: Artifacts;
  readonly templates: Templates;
  readonly removed: readonly string[];
}

export class Packer {
  private artifacts: Artifacts = new Map();
  private templates: Templates = new Map();

  pack(release: Release, templates: Templates): Parcel {
    const parcel = {
      hash: release.hash,
      artifacts: pick(release.artifacts, (hash) => !this.artifacts.has(hash)),
      templates: pick(templates, (name, entry) => this.templates.get(name) !== entry),
      removed: [...pick(this.templates, (name) => !templates.has(name)).keys()],
    };
    this.artifacts = release.artifacts;
    this.templates = templates;
    return parcel;
  }
}

export class Unpacker {
  private last?: ReleaseBundle;

  async unpack({ hash, artifacts, templates, removed }: Parcel): Promise<ReleaseBundle> {
    const { last } = this;
    if (last?.release.hash === hash && templates.size + removed.length === 0) return last;
    const release = await loadRelease(hash, () => artifacts, last ? [last.release] : []);
    const merged = new Map(last?.snapshot.templates);
    for (const name of removed) merged.delete(name);
    for (const [name, entry] of templates) merged.set(name, entry);
    return (this.last = bundleOf(release, merged));
  }
}

function pick<T>(map: ReadonlyMap<string, T>, isWanted: (key: string, value: T) => boolean): Map<string, T> {
  const picked = new Map<string, T>();
  for (const [key, value] of map) if (isWanted(key, value)) picked.set(key, value);
  return picked;
}
