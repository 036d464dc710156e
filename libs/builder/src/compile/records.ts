// A compiled template as bytes, for the cache and for other threads. A record is four lines between two
// NULs: a checksum, most of the template as JSON, its outline, and its code, which may have further lines.

import type { CompiledTemplate } from '@samovar/compiler';
import { detach, hashOf } from '@samovar/release';
import { crc32 } from 'node:zlib';
import type { StoredFile } from '../sources/sources';

/** JSON and generated code both escape this character, so reading can go on after a damaged record. */
const SEPARATOR = '\0';
const NEWLINE = 0x0a;
const CHECKSUM_LENGTH = 8;

const artifacts = new WeakMap<CompiledTemplate, StoredFile>();

/** A template's code as a release holds it. It is encoded and hashed once, by the thread that compiled it. */
export function artifactOf(template: CompiledTemplate): StoredFile {
  let artifact = artifacts.get(template);
  if (!artifact) {
    const code = template.code ?? '';
    // Pooled memory would be copied whole to any thread that is sent the artifact.
    const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(code));
    bytes.write(code);
    artifacts.set(template, (artifact = { bytes, hash: hashOf(bytes) }));
  }
  return artifact;
}

export function encodeRecords(templates: readonly CompiledTemplate[]): Buffer {
  const separator = Buffer.from(SEPARATOR);
  return Buffer.concat(
    templates.flatMap((template) => {
      const { bytes, hash } = artifactOf(template);
      const rest = { ...template, code: null, memo: { ...template.memo, outline: null } };
      const head = Buffer.from(`\n${JSON.stringify([hash, rest])}\n${template.memo.outline ?? ''}\n`);
      return [Buffer.from(SEPARATOR + checksumOf(head, bytes)), head, bytes, separator];
    }),
  );
}

/** Gives undefined in place of a record that is torn or damaged. */
export function* decodeRecords(bytes: Buffer): Generator<CompiledTemplate | undefined> {
  for (let start = 0, end; (end = bytes.indexOf(0, start)) >= 0; start = end + 1) {
    if (end > start) yield decodeRecord(bytes.subarray(start, end));
  }
}

function decodeRecord(record: Buffer): CompiledTemplate | undefined {
  const body = record.subarray(CHECKSUM_LENGTH);
  if (body.length === 0 || checksumOf(body) !== record.toString('latin1', 0, CHECKSUM_LENGTH))
    return undefined;
  const jsonEnd = body.indexOf(NEWLINE, 1);
  const outlineEnd = body.indexOf(NEWLINE, jsonEnd + 1);
  const [hash, rest] = JSON.parse(body.toString('utf8', 1, jsonEnd)) as [string, CompiledTemplate];
  const outline = body.toString('utf8', jsonEnd + 1, outlineEnd) || null;
  const bytes = detach(body.subarray(outlineEnd + 1));
  const template = { ...rest, code: bytes.toString() || null, memo: { ...rest.memo, outline } };
  artifacts.set(template, { bytes, hash });
  return template;
}

function checksumOf(...pieces: readonly Uint8Array[]): string {
  const sum = pieces.reduce((value, piece) => (piece.length > 0 ? crc32(piece, value) : value), 0);
  return sum.toString(16).padStart(CHECKSUM_LENGTH, '0');
}
