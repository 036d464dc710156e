import type { Readable } from 'node:stream';
import { ORDINARY_BYTES } from '../overload/memory-budget';
import { Overloaded } from '../overload/refusals';
import { type Charset, findCharset } from '../response/charsets';
import { charsetNameOf, essenceOf } from '../response/content-type';
import { HttpError } from '../response/http-error';
import type { Exchange } from '../serving/exchange';
import { type Multipart, parseMultipart } from './multipart';

export type Body =
  | { readonly kind: 'form'; readonly bytes: Buffer; readonly charset: Charset | undefined }
  | { readonly kind: 'json' | 'other'; readonly bytes: Buffer }
  | ({ readonly kind: 'multipart' } & Multipart);

/** How long a refused body is read and thrown away: closing at once could lose the answer. */
const LINGER_MILLIS = 5_000;

/** An upload makes progress each time this much has arrived, so that a trickle cannot keep its memory. */
const PROGRESS_BYTES = 16 * 1024;

/** What a chunk takes besides its bytes, which is nearly all for a body that is sent a byte at a time. */
const CHUNK_OVERHEAD_BYTES = 256;

/** Reads a whole body, within the limits. @throws HttpError */
export async function readBody(stream: Readable, exchange: Exchange): Promise<Body> {
  const { headers } = exchange.request.incoming;
  const { settings } = exchange.services;
  if (stream.readableEnded)
    throw new Error('the server around Samovar has already read the body of this request');
  const type = headers['content-type'] ?? '';
  const essence = essenceOf(type);
  const isMultipart = essence === 'multipart/form-data';
  const most = settings[isMultipart ? 'limits.uploadSize' : 'limits.bodySize'];
  const bytes = await collect(stream, Number(headers['content-length']), most, exchange);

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

function collect(stream: Readable, announced: number, most: number, exchange: Exchange): Promise<Buffer> {
  const { settings, bodyMemory, refusals } = exchange.services;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let sizeAtProgress = 0;
    let timer = setTimeout(
      () => refuse(new HttpError(408, 'The request took too long to arrive.')),
      settings['limits.bodyTime'],
    ).unref();

    const refuseSize = (): void =>
      refuse(new HttpError(413, `The body of this request may have ${most} bytes.`));
    const refuseMemory = (): void => {
      refusals.note('body_memory', exchange);
      refuse(new Overloaded());
    };
    const share = (exchange.bodyShare = bodyMemory.open(refuseMemory));
    const receive = (chunk: Buffer): void => {
      if ((size += chunk.length) > most) return refuseSize();
      const isOrdinary = (announced || size) <= ORDINARY_BYTES;
      if (!bodyMemory.resize(share, size + chunks.length * CHUNK_OVERHEAD_BYTES, isOrdinary))
        return refuseMemory();
      chunks.push(chunk);
      if (size < sizeAtProgress + PROGRESS_BYTES) return;
      sizeAtProgress = size;
      bodyMemory.noteProgress(share);
    };
    const fail = (error: HttpError): void => {
      chunks.length = 0;
      bodyMemory.close(share);
      clearTimeout(timer);
      reject(error);
    };
    const refuse = (error: HttpError): void => {
      fail(error);
      stream.off('data', receive).resume();
      timer = setTimeout(() => stream.destroy(), LINGER_MILLIS).unref();
    };
    const breakOff = (): void => fail(new HttpError(400, 'The request was cut short.'));

    if (stream.destroyed) return breakOff();
    stream.on('data', receive).on('error', breakOff).on('close', breakOff);
    stream.on('end', () => {
      clearTimeout(timer);
      stream.off('close', breakOff);
      bodyMemory.pin(share);
      resolve(Buffer.concat(chunks.splice(0)));
    });
    if (announced > most) refuseSize();
  });
}
