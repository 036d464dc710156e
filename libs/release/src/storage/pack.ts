// A pack is a line that names its kind and format, a line of JSON, and the bytes of its artifacts.
// Release files, the store's files, an edge's cache and the cluster's messages are all packs.

import { type Artifacts, asBuffer, detach, isHash } from '../artifacts';
import { InvalidRelease, unknownFormat } from '../errors';
import { isRecord, parseJson } from '../json';

const PACK_FORMAT = 1;
const NEWLINE = 0x0a;
const LONGEST_FIRST_LINE = 64;

export type PackKind = 'release' | 'artifacts' | 'cache' | 'message';

export interface Pack {
  readonly header: unknown;
  /** The artifacts, which have not been checked against their hashes yet. */
  readonly artifacts: Artifacts;
}

export interface Extent {
  readonly offset: number;
  readonly length: number;
}

export interface PackIndex {
  readonly header: unknown;
  readonly extents: ReadonlyMap<string, Extent>;
}

export function encodePack(kind: PackKind, header: unknown, artifacts: Artifacts = new Map()): Buffer {
  return Buffer.concat(piecesOfPack(kind, header, artifacts));
}

/** A pack's bytes in order, for writing a large one without making a copy of it. */
export function piecesOfPack(kind: PackKind, header: unknown, artifacts: Artifacts): Uint8Array[] {
  const sorted = [...artifacts].sort(([a], [b]) => (a < b ? -1 : 1));
  const index = JSON.stringify({ header, artifacts: sorted.map(([hash, bytes]) => [hash, bytes.length]) });
  const head = Buffer.from(`samovar ${kind} ${PACK_FORMAT}\n${index}\n`);
  return [head, ...sorted.map(([, bytes]) => bytes)];
}

/** @throws InvalidRelease */
export function decodePack(kind: PackKind, bytes: Uint8Array): Pack {
  const { header, extents } = indexPack(kind, bytes);
  const artifacts = new Map<string, Uint8Array>();
  for (const [hash, { offset, length }] of extents) {
    artifacts.set(hash, detach(bytes.subarray(offset, offset + length)));
  }
  return { header, artifacts };
}

/**
 * @param size the length of the whole pack, if `pack` is only its start
 * @throws InvalidRelease
 */
export function indexPack(kind: PackKind, pack: Uint8Array, size = pack.length): PackIndex {
  const bytes = asBuffer(pack);
  const [firstLine, foundKind, format] =
    /^samovar (\w+) (\d+)\n/.exec(bytes.toString('latin1', 0, LONGEST_FIRST_LINE)) ?? [];
  if (!firstLine || foundKind !== kind) throw new InvalidRelease('format', `it is not a Samovar ${kind}`);
  if (Number(format) !== PACK_FORMAT) throw unknownFormat('it', Number(format), PACK_FORMAT);

  const end = bytes.indexOf(NEWLINE, firstLine.length);
  const index = end < 0 ? undefined : parseJson(bytes.subarray(firstLine.length, end));
  if (!isRecord(index) || !Array.isArray(index.artifacts) || !index.artifacts.every(isIndexLine)) {
    throw new InvalidRelease('hash', 'its index is damaged');
  }

  const extents = new Map<string, Extent>();
  let offset = end + 1;
  for (const [hash, length] of index.artifacts) {
    extents.set(hash, { offset, length });
    offset += length;
  }
  if (offset > size) throw new InvalidRelease('hash', 'it is cut short');
  return { header: index.header, extents };
}

function isIndexLine(line: unknown): line is [hash: string, length: number] {
  return Array.isArray(line) && isHash(line[0]) && Number.isSafeInteger(line[1]) && line[1] >= 0;
}
