import { type ArtifactSource, type Artifacts, intactArtifacts } from '@samovar/release';
import type { ArchiveStorage, Link } from '../links/link';
import { unpackArchive } from '../protocol/archives';

const ARCHIVES_AT_ONCE = 4;

/**
 * Finds the artifacts of one release wherever that is cheapest: among those `supplied`, in archives, and
 * lastly one by one in Redis. A damaged copy in one place is made up for by the next.
 */
export function sourceOf(link: Link, supplied: Artifacts): ArtifactSource {
  const archived = new Map<string, Uint8Array>();
  return async (hashes, level) => {
    const found = await intactArtifacts(hashes, supplied);
    const lacking = (): string[] => hashes.filter((hash) => !found.has(hash));
    if (level === 'pages' && link.archives) await fetchArchives(link.archives, lacking(), archived);
    for (const [hash, bytes] of await intactArtifacts(lacking(), archived)) found.set(hash, bytes);
    if (lacking().length > 0)
      for (const [hash, bytes] of await link.getArtifacts(lacking())) found.set(hash, bytes);
    return found;
  };
}

async function fetchArchives(
  storage: ArchiveStorage,
  pages: readonly string[],
  into: Map<string, Uint8Array>,
): Promise<void> {
  for (let at = 0; at < pages.length; at += ARCHIVES_AT_ONCE) {
    const archives = await storage.get(pages.slice(at, at + ARCHIVES_AT_ONCE));
    for (const artifacts of await Promise.all(archives.map(unpackArchive)))
      for (const [hash, bytes] of artifacts) into.set(hash, bytes);
  }
}
