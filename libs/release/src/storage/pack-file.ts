import { type FileHandle, open } from 'node:fs/promises';
import { type Extent, type Pack, type PackIndex, type PackKind, indexPack } from './pack';

const CHUNK_BYTES = 1 << 18;
const NEWLINE = 0x0a;

/** The most buffers that one system call is sure to fill. */
const BUFFERS_PER_READ = 1024;

/**
 * Reads a pack from a file. Unlike `decodePack` of the whole file, it never holds an artifact in memory
 * twice.
 * @throws InvalidRelease, or the file system's error
 */
export async function readPackFile(kind: PackKind, file: string): Promise<Pack> {
  const handle = await open(file);
  try {
    const { header, extents } = await readIndex(kind, handle);
    return { header, artifacts: await readExtents(handle, [...extents]) };
  } finally {
    await handle.close();
  }
}

/**
 * The hashes of a pack's artifacts, without reading those.
 * @throws InvalidRelease, or the file system's error
 */
export async function listPackFile(kind: PackKind, file: string): Promise<string[]> {
  const handle = await open(file);
  try {
    return [...(await readIndex(kind, handle)).extents.keys()];
  } finally {
    await handle.close();
  }
}

async function readIndex(kind: PackKind, handle: FileHandle): Promise<PackIndex> {
  const { size } = await handle.stat();
  return indexPack(kind, await readHead(handle), size);
}

/** Reads the start of the file, as far as the end of the second line or further. */
async function readHead(handle: FileHandle): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (let lines = 0; lines < 2;) {
    const { buffer, bytesRead } = await handle.read({ buffer: Buffer.alloc(CHUNK_BYTES) });
    if (bytesRead === 0) break;
    chunks.push(buffer.subarray(0, bytesRead));
    const first = buffer.indexOf(NEWLINE);
    if (first >= 0) lines += buffer.includes(NEWLINE, first + 1) ? 2 : 1;
  }
  return Buffer.concat(chunks);
}

/**
 * Reads extents that are contiguous in the file. A short read leaves zeros, which the hash check catches
 * later.
 */
async function readExtents(handle: FileHandle, extents: [string, Extent][]): Promise<Pack['artifacts']> {
  const buffers = extents.map(([, { length }]) => Buffer.alloc(length));
  for (let at = 0; at < extents.length; at += BUFFERS_PER_READ)
    await handle.readv(buffers.slice(at, at + BUFFERS_PER_READ), extents[at]![1].offset);
  return new Map(extents.map(([hash], at) => [hash, buffers[at]!]));
}
