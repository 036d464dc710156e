import { Busboy } from '@fastify/busboy';
import type { Settings } from '@samovar/config';
import type { UploadedFile } from '@samovar/sdk';
import { UTF_8, findCharset } from '../response/charsets';
import { charsetNameOf } from '../response/content-type';
import { HttpError } from '../response/http-error';
import { readPartCharsets } from './part-charsets';

export interface Multipart {
  readonly fields: readonly (readonly [name: string, value: string])[];
  readonly files: readonly (readonly [name: string, file: UploadedFile])[];
}

interface Part {
  readonly name: string | undefined;
  /** A field has none. */
  readonly filename: string | undefined;
  readonly contentType: string;
  bytes: Buffer;
}

/** A browser fills in a hidden field of this name with the charset of the others (RFC 7578, section 4.6). */
const CHARSET_FIELD = '_charset_';

/** @throws HttpError */
export async function parseMultipart(bytes: Buffer, type: string, settings: Settings): Promise<Multipart> {
  try {
    const parts = await readParts(bytes, type, settings['limits.parameters']);
    const fields = parts.filter(({ filename }) => filename === undefined);
    const maxText = settings['limits.bodySize'];
    if (fields.reduce((size, field) => size + field.bytes.length, 0) > maxText) {
      throw new HttpError(413, `The fields of this form may have ${maxText} bytes.`);
    }
    const own = fields.every(isPlainAscii) ? [] : await readPartCharsets(bytes, type);
    const usual = fields.find(({ name }) => name === CHARSET_FIELD)?.bytes.toString() ?? charsetNameOf(type);
    return {
      fields: parts.flatMap(({ name, filename, bytes }, index) => {
        if (name === undefined || filename !== undefined) return [];
        const charset = findCharset(own[index] ?? usual ?? 'utf-8') ?? UTF_8;
        return [[name, charset.decode(bytes)] as const];
      }),
      files: parts.flatMap(({ name, filename, contentType, bytes }) => {
        // A browser sends a nameless, empty file for an input that was left alone.
        if (name === undefined || filename === undefined || (filename === '' && bytes.length === 0))
          return [];
        return [[name, { filename, contentType, bytes }] as const];
      }),
    };
  } catch (error) {
    throw error instanceof HttpError ? error : new HttpError(400, 'The multipart body is malformed.');
  }
}

function readParts(bytes: Buffer, type: string, maxParts: number): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const parts: Part[] = [];
    // Busboy leaves only a file's bytes undecoded, so it is told that every part is one.
    const parser = new Busboy({
      headers: { 'content-type': type },
      limits: { parts: maxParts },
      isPartAFile: () => true,
    });
    parser.on('file', (name, stream, filename, _encoding, contentType) => {
      const part: Part = { name, filename, contentType, bytes: Buffer.alloc(0) };
      const chunks: Buffer[] = [];
      parts.push(part);
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      stream.on('end', () => (part.bytes = Buffer.concat(chunks)));
    });
    parser.on('partsLimit', () => reject(new HttpError(400, `A request may have ${maxParts} parameters.`)));
    parser.on('error', reject).on('finish', () => resolve(parts));
    parser.end(bytes);
  });
}

/** Such a field reads the same in whichever charset it names. */
function isPlainAscii({ bytes }: Part): boolean {
  return /^[ -~\t\r\n]*$/.test(bytes.toString('latin1'));
}
