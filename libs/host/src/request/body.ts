import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { Settings } from '@samovar/config';
import { type Charset, findCharset } from '../response/charsets';
import { charsetNameOf, essenceOf } from '../response/content-type';
import { HttpError } from '../response/http-error';
import { type Multipart, parseMultipart } from './multipart';

export type Body =
  | { readonly kind: 'form'; readonly bytes: Buffer; readonly charset: Charset | undefined }
  | { readonly kind: 'json' | 'other'; readonly bytes: Buffer }
  | ({ readonly kind: 'multipart' } & Multipart);

/** How long a refused body is read and thrown away: closing at once could lose the answer. */
const LINGER_MILLIS = 5_000;

/** Reads a whole body, within the limits. @throws HttpError */
export async function readBody(
  stream: Readable,
  headers: IncomingHttpHeaders,
  settings: Settings,
): Promise<Body> {
  if (stream.readableEnded)
    throw new Error('the server around Samovar has already read the body of this request');
  const type = headers['content-type'] ?? '';
  const essence = essenceOf(type);
  const isMultipart = essence === 'multipart/form-data';
  const most = settings[isMultipart ? 'limits.uploadSize' : 'limits.bodySize'];
  const bytes = await collect(stream, Number(headers['content-length']), most, settings['limits.bodyTime']);

  if ((headers['content-encoding'] ?? 'identity').toLowerCase() !== 'identity') {
    throw new HttpError(415, 'The body of a request cannot be compressed.');
  }
  if (isMultipart) {
    return { kind: 'multipart', ...(await parseMultipart(bytes, type, settings)) };
  }
  if (essence === 'application/x-www-form-urlencoded')
    return { kind: 'form', bytes, charset: charsetOf(type) };
  return { kind: /^application\/(?:.+\+)?json$/.test(essence) ? 'json' : 'other', bytes };
}

function charsetOf(type: string): Charset | undefined {
  const name = charsetNameOf(type);
  const charset = name === undefined ? undefined : findCharset(name);
  if (name !== undefined && !charset) throw new HttpError(415, 'The charset of this form is unknown.');
  return charset;
}

function collect(stream: Readable, announced: number, most: number, millis: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let timer = setTimeout(() => refuse(408, 'The request took too long to arrive.'), millis).unref();

    const refuseSize = (): void => refuse(413, `The body of this request may have ${most} bytes.`);
    const receive = (chunk: Buffer): void => {
      if ((size += chunk.length) > most) refuseSize();
      else chunks.push(chunk);
    };
    const refuse = (status: number, message: string): void => {
      chunks.length = 0;
      stream.off('data', receive).resume();
      clearTimeout(timer);
      timer = setTimeout(() => stream.destroy(), LINGER_MILLIS).unref();
      reject(new HttpError(status, message));
    };
    const breakOff = (): void => {
      clearTimeout(timer);
      reject(new HttpError(400, 'The request was cut short.'));
    };

    if (stream.destroyed) return breakOff();
    stream.on('data', receive).on('error', breakOff).on('close', breakOff);
    stream.on('end', () => {
      clearTimeout(timer);
      resolve(Buffer.concat(chunks));
    });
    if (announced > most) refuseSize();
  });
}
