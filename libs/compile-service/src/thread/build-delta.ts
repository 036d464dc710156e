import { type Artifacts, type Release, loadRelease } from '@samovar/release';
import { type ReleaseBundle, bundleOf } from '../release-bundle';
import type { TemplateEntry } from '../snapshot';

type Templates = ReadonlyMap<string, TemplateEntry>;

/** What one compile made. */
export interface BuildOutput {
  /** A release's id would not do, because different sources can compile to the same release. */
  readonly id: string;
  readonly release: Release;
  readonly templates: Templates;
}

/**
 * A build, as its difference from one that the receiver holds. Copying a large site between threads
 * would take longer than compiling an edit to it.
 */
export interface BuildDelta {
  readonly id: string;
  /** The id of the build that this is a difference from. If it is unset, the delta holds everything. */
  readonly from?: string;
  readonly releaseHash: string;
  readonly artifacts: Artifacts;
  /** The templates that were added or changed. */
  readonly templates: Templates;
  readonly removed: readonly string[];
}

/** Template entries are compared by identity, so an unchanged template must keep its entry. */
export function deltaBetween(before: BuildOutput | undefined, after: BuildOutput): BuildDelta {
  return {
    id: after.id,
    from: before?.id,
    releaseHash: after.release.hash,
    artifacts: pick(after.release.artifacts, (hash) => !before?.release.artifacts.has(hash)),
    templates: pick(after.templates, (name, entry) => before?.templates.get(name) !== entry),
    removed: before ? [...pick(before.templates, (name) => !after.templates.has(name)).keys()] : [],
  };
}

/** @param before the bundle of the build that `delta.from` names, if it names one */
export async function applyDelta(
  before: ReleaseBundle | undefined,
  delta: BuildDelta,
): Promise<ReleaseBundle> {
  const { releaseHash, artifacts, templates, removed } = delta;
  if (before?.release.hash === releaseHash && templates.size + removed.length === 0) return before;
  const release = await loadRelease(releaseHash, () => artifacts, before ? [before.release] : []);
  const merged = new Map(before?.snapshot.templates);
  for (const name of removed) merged.delete(name);
  for (const [name, entry] of templates) merged.set(name, entry);
  return bundleOf(release, merged);
}

function pick<T>(map: ReadonlyMap<string, T>, isWanted: (key: string, value: T) => boolean): Map<string, T> {
  const picked = new Map<string, T>();
  for (const [key, value] of map) if (isWanted(key, value)) picked.set(key, value);
  return picked;
}
