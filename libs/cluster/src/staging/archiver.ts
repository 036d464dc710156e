import { type Artifacts, type Release, sizeOf, templatePagesOf } from '@samovar/release';
import type { ArchiveStorage } from '../links/link';
import { MAX_ARCHIVED_BYTES, packArchive } from '../protocol/archives';
import { isOutOfMemory } from '../redis/failure';

/** A smaller page is fetched about as soon without an archive. */
const MIN_ARCHIVED_BYTES = 32 * 1024;
/** Compression runs on Node's pool of four threads, which the file system needs too. */
const PACKED_AT_ONCE = 2;

/** Makes Redis hold the archives of these releases, and no others. A full Redis goes without. */
export async function updateArchives(storage: ArchiveStorage, releases: readonly Release[]): Promise<void> {
  const pages = new Map(
    releases.flatMap((release) =>
      [...templatePagesOf(release)].map(([page, code]) => [page, { release, code }] as const),
    ),
  );
  const stored = new Set(await storage.list());
  await storage.remove([...stored].filter((page) => !pages.has(page)));

  const lacking = [...pages].filter(([page]) => !stored.has(page));
  const work = async (): Promise<void> => {
    for (let next; (next = lacking.pop());) {
      const [page, { release, code }] = next;
      const contents = contentsOf(release, [page, ...code]);
      if (sizeOf(contents) >= MIN_ARCHIVED_BYTES) await storage.put(page, await packArchive(contents));
    }
  };
  await Promise.all(Array.from({ length: PACKED_AT_ONCE }, work)).catch((error: unknown) => {
    lacking.length = 0;
    if (!isOutOfMemory(error)) throw error;
  });
}

/** As many of `hashes` as fit into one archive. */
function contentsOf(release: Release, hashes: readonly string[]): Artifacts {
  const contents = new Map<string, Uint8Array>();
  let room = MAX_ARCHIVED_BYTES;
  for (const hash of hashes) {
    const bytes = release.artifacts.get(hash)!;
    if (bytes.length > room) continue;
    contents.set(hash, bytes);
    room -= bytes.length;
  }
  return contents;
}
