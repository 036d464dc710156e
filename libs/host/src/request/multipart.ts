import type { Settings } from '@samovar/config';
import type { UploadedFile } from '@samovar/sdk';
import { Busboy } from '@fastify/busboy';
import { HttpError } from '../response/http-error';

export interface Multipart {
  readonly fields: readonly (readonly [name: string, value: string])[];
  readonly files: readonly (readonly [name: string, file: UploadedFile])[];
}

/** @throws HttpError */
export function parseMultipart(bytes: Buffer, type: string, settings: Settings): Promise<Multipart> {
  const { 'limits.parameters': parts, 'limits.bodySize': mostText } = settings;
  return new Promise<Multipart>((resolve, reject) => {
    const fields: [string, string][] = [];
    const files: [string, UploadedFile][] = [];
    let textSize = 0;

    const parser = new Busboy({
      headers: { 'content-type': type },
      limits: { parts, fieldSize: mostText + 1 },
      isPartAFile: (_name, _type, filename) => filename !== undefined,
    });
    parser.on('field', (name: string | undefined, value) => {
      if ((textSize += Buffer.byteLength(value)) > mostText) {
        reject(new HttpError(413, `The fields of this form may have ${mostText} bytes.`));
      } else if (name !== undefined) fields.push([name, value]);
    });
    parser.on('file', (name, stream, filename, _encoding, contentType) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      stream.on('end', () => {
        // A browser sends a nameless, empty file for an input that was left alone.
        if (filename || chunks.length > 0)
          files.push([name, { filename, contentType, bytes: Buffer.concat(chunks) }]);
      });
    });
    parser.on('partsLimit', () => reject(new HttpError(400, `A request may have ${parts} parameters.`)));
    parser.on('error', reject).on('finish', () => resolve({ fields, files }));
    parser.end(bytes);
  }).catch((error: unknown) => {
    throw error instanceof HttpError ? error : new HttpError(400, 'The multipart body is malformed.');
  });
}
