// A manifest is stored as a small root that names pages, each an artifact with a share of one table.
// One changed template changes one page and the root, so that is all an edge fetches, hashes and parses.

import { hashOf, isHash } from '../artifacts';
import { InvalidRelease, unknownFormat } from '../errors';
import { canonicalJson, isRecord, parseJson } from '../json';
import { type FileEntry, type Manifest, RELEASE_FORMAT, TABLES, type TableName, hashesIn } from './manifest';

const ENTRIES_PER_PAGE = 96;

export interface Root extends Readonly<Record<TableName, readonly string[]>> {
  readonly format: number;
  readonly escape: Manifest['escape'];
  /** It is absent unless true, so that a release which does not use it keeps its id. */
  readonly strict?: true;
  /** It is absent if empty, for the same reason. */
  readonly urlSchemes?: readonly string[];
  readonly applications?: Manifest['applications'];
  /** The hash of the artifact that holds the `requires` list. */
  readonly requires: string;
}

export type Page<Entry extends FileEntry = FileEntry> = readonly (readonly [name: string, entry: Entry])[];

interface Encoded {
  readonly hash: string;
  readonly bytes: Uint8Array;
}

/** Successive releases share most of their entries and pages, so each is converted once. */
const entryTexts = new WeakMap<FileEntry, string>();
/** By the first entry of each page. */
const encodedPages = new WeakMap<FileEntry, Encoded & { readonly page: Page }>();
const parsedPages = new WeakMap<Uint8Array, Page>();

/** Adds the manifest's canonical form to `artifacts`, and gives the hash of its root. */
export function encodeManifest(manifest: Manifest, artifacts: Map<string, Uint8Array>): string {
  const store = ({ hash, bytes }: Encoded): string => {
    artifacts.set(hash, bytes);
    return hash;
  };
  const pagesOf = (table: TableName): string[] => paginate(manifest[table]).map(encodePage).map(store);
  const root: Root = {
    format: RELEASE_FORMAT,
    escape: manifest.escape,
    ...(manifest.strict && { strict: true }),
    ...(manifest.urlSchemes?.length ? { urlSchemes: manifest.urlSchemes } : {}),
    applications: manifest.applications,
    requires: store(encode(JSON.stringify(manifest.requires))),
    templates: pagesOf('templates'),
    assets: pagesOf('assets'),
    files: pagesOf('files'),
  };
  return store(encode(canonicalJson(root)));
}

function encode(text: string): Encoded {
  const bytes = new TextEncoder().encode(text);
  return { hash: hashOf(bytes), bytes };
}

function encodePage(page: Page): Encoded {
  const first = page[0]![1];
  const known = encodedPages.get(first);
  const isKnown = ([name, entry]: Page[number], index: number): boolean =>
    known!.page[index]![0] === name && known!.page[index]![1] === entry;
  if (known?.page.length === page.length && page.every(isKnown)) return known;
  const lines = page.map(([name, entry]) => `[${JSON.stringify(name)},${entryText(entry)}]`);
  const encoded = { ...encode(`[${lines.sort().join(',')}]`), page };
  encodedPages.set(first, encoded);
  return encoded;
}

/**
 * Splits a table into pages by the hash of each name, so that adding or removing an entry does not move the
 * others.
 */
function paginate(table: ReadonlyMap<string, FileEntry>): Page[] {
  let count = 1;
  while (count * ENTRIES_PER_PAGE < table.size) count *= 2;
  const pages = Array.from({ length: count }, (): Page[number][] => []);
  for (const line of table) pages[fnv1a(line[0]) % count]!.push(line);
  return pages.filter((page) => page.length > 0);
}

function fnv1a(name: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return (hash ^ (hash >>> 16)) >>> 0;
}

export function entryText(entry: FileEntry): string {
  let text = entryTexts.get(entry);
  if (text === undefined) entryTexts.set(entry, (text = canonicalJson(entry)));
  return text;
}

export function decodeRoot(bytes: Uint8Array): Root {
  const root = parseJson(bytes);
  if (!isRecord(root)) throw malformed();
  if (root.format !== RELEASE_FORMAT) throw unknownFormat('the release', root.format, RELEASE_FORMAT);
  const isSound =
    (root.escape === 'html' || root.escape === 'none') &&
    isTextList(root.urlSchemes ?? []) &&
    hashesIn(root.applications as Root['applications']).every(isHash) &&
    isHash(root.requires) &&
    TABLES.every((table) => Array.isArray(root[table]) && root[table].every(isHash));
  if (!isSound) throw malformed();
  return root as unknown as Root;
}

export function decodeRequires(bytes: Uint8Array): string[] {
  const lines = parseJson(bytes);
  if (!isTextList(lines)) throw malformed();
  return lines;
}

export function decodePage(bytes: Uint8Array): Page {
  const known = parsedPages.get(bytes);
  if (known) return known;
  const page = parseJson(bytes);
  if (!Array.isArray(page) || !page.every(isLine)) throw malformed();
  parsedPages.set(bytes, page);
  return page;
}

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

function isLine(line: unknown): line is Page[number] {
  return Array.isArray(line) && typeof line[0] === 'string' && isRecord(line[1]) && isHash(line[1].hash);
}

function malformed(): InvalidRelease {
  return new InvalidRelease('format', "the release's manifest is malformed");
}
