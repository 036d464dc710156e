import { isFeatureRequirement } from '@samovar/runtime';
import { type ArtifactSource, type Artifacts, type Level, asBuffer } from './artifacts';
import { InvalidRelease } from './errors';
import { type AssetEntry, type FileEntry, type Manifest, TABLES, hashesIn } from './manifest/manifest';
import { type Page, decodePage, decodeRequires, decodeRoot, encodeManifest } from './manifest/pages';
import { Pacer } from './pacer';
import { intactArtifacts } from './verify';

const ID_LENGTH = 12;

/** Immutable, and plain data that can be posted to another thread. */
export interface Release {
  /** The first characters of `hash`, as shown to people and in `X-Samovar-Release`. */
  readonly id: string;
  /** The hash of the manifest's root, which covers everything else. This is what is signed and stored. */
  readonly hash: string;
  readonly manifest: Manifest;
  /** Everything that the manifest names, and the manifest's own stored form. */
  readonly artifacts: Artifacts;
}

export function releaseIdOf(hash: string): string {
  return hash.slice(0, ID_LENGTH);
}

/**
 * The same manifest gives the same release, in whatever order its tables and `requires` were filled.
 * Passing the same entry objects as last time saves encoding them again.
 * @param contents must hold what the manifest names; the rest is left out
 */
export function createRelease(manifest: Manifest, contents: Artifacts): Release {
  const artifacts = new Map<string, Uint8Array>();
  const include = (name: string, hash: string): void => {
    const bytes = contents.get(hash);
    if (!bytes) throw new Error(`the content of ${name} was not given`);
    artifacts.set(hash, bytes);
  };
  for (const table of TABLES) manifest[table].forEach(({ hash }, name) => include(name, hash));
  for (const hash of hashesIn(manifest.applications)) include('the applications', hash);
  const canonical = { ...manifest, requires: canonicalOrder(manifest.requires) };
  const hash = encodeManifest(canonical, artifacts);
  return { id: releaseIdOf(hash), hash, manifest: canonical, artifacts };
}

/** Features come first, because an edge names only the first few things that it lacks, and a feature explains the rest. */
function canonicalOrder(requires: readonly string[]): string[] {
  const sorted = [...new Set(requires)].sort();
  return [...sorted.filter(isFeatureRequirement), ...sorted.filter((line) => !isFeatureRequirement(line))];
}

/** The content that one of the release's entries names. */
export function contentOf(release: Release, { hash }: FileEntry): Buffer {
  const bytes = release.artifacts.get(hash);
  if (!bytes) throw new Error(`release ${release.id} has no artifact ${hash}`);
  return asBuffer(bytes);
}

/** The hash of each page of the templates' table, with the hashes of the code that it names. */
export function templatePagesOf(release: Release): Map<string, string[]> {
  const { templates } = decodeRoot(contentOf(release, release));
  const codeOf = (hash: string): string[] =>
    decodePage(release.artifacts.get(hash)!).map(([, entry]) => entry.hash);
  return new Map(templates.map((hash) => [hash, codeOf(hash)]));
}

/**
 * Puts together the release with this hash, checking every artifact that `source` gives.
 * @param known releases whose artifacts are shared, and so neither fetched nor checked again
 * @throws InvalidRelease
 */
export async function loadRelease(
  hash: string,
  source: ArtifactSource,
  known: readonly Release[] = [],
): Promise<Release> {
  const same = known.find((release) => release.hash === hash);
  if (same) return same;

  const id = releaseIdOf(hash);
  const artifacts = new Map<string, Uint8Array>();
  const gather = async (hashes: readonly string[], level: Level): Promise<void> => {
    const lacking = new Set<string>();
    for (const wanted of hashes) {
      const bytes = findIn(known, wanted);
      if (bytes) artifacts.set(wanted, bytes);
      else lacking.add(wanted);
    }
    if (lacking.size === 0) return;
    const fetched = await source([...lacking], level);
    for (const [wanted, bytes] of await requireIntact(id, [...lacking], fetched))
      artifacts.set(wanted, bytes);
  };

  await gather([hash], 'root');
  const root = decodeRoot(artifacts.get(hash)!);
  await gather([root.requires, ...TABLES.flatMap((table) => root[table])], 'pages');

  const contents = hashesIn(root.applications);
  const pacer = new Pacer();
  const tableOf = async <Entry extends FileEntry>(pages: readonly string[]): Promise<Map<string, Entry>> => {
    const table = new Map<string, Entry>();
    for (const page of pages) {
      for (const [name, entry] of decodePage(artifacts.get(page)!) as Page<Entry>) {
        table.set(name, entry);
        contents.push(entry.hash);
      }
      if (pacer.isDue) await pacer.pause();
    }
    return table;
  };
  const manifest: Manifest = {
    escape: root.escape,
    ...(root.strict === true && { strict: true }),
    ...(root.urlSchemes && { urlSchemes: root.urlSchemes }),
    ...(root.applications && { applications: root.applications }),
    templates: await tableOf(root.templates),
    assets: await tableOf(root.assets),
    files: await tableOf(root.files),
    requires: decodeRequires(artifacts.get(root.requires)!),
  };
  await gather(contents, 'contents');
  return { id, hash, manifest, artifacts };
}

/** A release's static files, without their contents. */
export type AssetTable = Pick<Manifest, 'assets' | 'requires' | 'applications'>;

/** Reads only that much of the release with this hash. @throws InvalidRelease */
export async function loadAssetTable(hash: string, source: ArtifactSource): Promise<AssetTable> {
  const read = async (hashes: readonly string[], level: Level): Promise<Artifacts> =>
    requireIntact(releaseIdOf(hash), hashes, await source(hashes, level));
  const root = decodeRoot((await read([hash], 'root')).get(hash)!);
  const pages = await read([root.requires, ...root.assets], 'pages');
  return {
    assets: new Map(root.assets.flatMap((page) => decodePage(pages.get(page)!) as Page<AssetEntry>)),
    requires: decodeRequires(pages.get(root.requires)!),
    applications: root.applications,
  };
}

function findIn(releases: readonly Release[], hash: string): Uint8Array | undefined {
  for (const { artifacts } of releases) {
    const bytes = artifacts.get(hash);
    if (bytes) return bytes;
  }
  return undefined;
}

async function requireIntact(id: string, hashes: readonly string[], fetched: Artifacts): Promise<Artifacts> {
  const sound = await intactArtifacts(hashes, fetched);
  const damaged = hashes.filter((hash) => !sound.has(hash));
  const [first] = damaged;
  if (first === undefined) return sound;
  const problem = fetched.has(first) ? 'does not match its hash' : 'is missing';
  const others = damaged.length > 1 ? ` (${damaged.length} are missing or altered)` : '';
  throw new InvalidRelease(
    'hash',
    `artifact ${releaseIdOf(first)} of release ${id} ${problem}${others}`,
    damaged,
  );
}
