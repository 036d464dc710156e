import { createHash } from 'node:crypto';
import { type Coding, chooseCoding, isCompressibleType } from '../assets/compressor';
import { hasDirective } from '../response/cache-control';
import { judgePreconditions, weakened } from '../response/preconditions';
import { NO_BYTES, type Response } from '../response/response';
import type { Exchange } from './exchange';

/** A smaller page fits into one packet as it is. */
const SMALLEST_COMPRESSED = 1024;

/** Whether the request's headers may change what is sent. A static file has seen to that by itself. */
export function isNegotiable({ response, services, kind, isNested }: Exchange): boolean {
  const { headers } = response;
  const mayChange =
    services.addsEtags || services.compresses || headers?.has('etag') || headers?.has('last-modified');
  return mayChange === true && kind !== 'asset' && !isNested && !response.isCommitted();
}

/**
 * Fits a finished page to its request: it gets an ETag, becomes a 304 or a 412, or is compressed. The headers
 * are set before this returns. It gives a promise only while the content is being compressed.
 */
export function negotiate(exchange: Exchange): void | Promise<void> {
  const { request, response, services } = exchange;
  const body = response.content as Buffer;
  const coding = chooseCodingFor(exchange, body);

  if (response.status === 200 && (request.method === 'GET' || request.method === 'HEAD')) {
    if (services.addsEtags) addEtag(response, body);
    const [etag, lastModified] = [response.getHeader('etag'), response.getHeader('last-modified')];
    const status =
      (etag ?? lastModified) && judgePreconditions(request.incoming.headers, { etag, lastModified });
    if (etag && coding) response.setHeader('ETag', weakened(etag));
    if (status === 412) response.restart();
    if (status) {
      response.setStatus(status);
      return response.replace(NO_BYTES);
    }
  }
  if (!coding) return;
  response.setHeader('Content-Encoding', coding);
  return services.compressor.compressPage(body, coding).then((bytes) => void (response.content = bytes));
}

/** The tag is weak, so that it serves for every coding of the page. */
function addEtag(response: Response, body: Buffer): void {
  if (response.getHeader('etag') !== null || hasDirective(response.valuesOf('cache-control'), 'no-store'))
    return;
  response.setHeader('ETag', `W/"${createHash('sha1').update(body).digest('base64url')}"`);
}

/** It also adds `Vary`, which a page that could be compressed needs even when it is not. */
function chooseCodingFor({ request, response, services }: Exchange, body: Buffer): Coding | null {
  const isWorthIt =
    services.compresses && body.length >= SMALLEST_COMPRESSED && isCompressibleType(response.type.essence);
  const isAllowed =
    response.status !== 206 &&
    response.getHeader('content-encoding') === null &&
    !hasDirective(response.valuesOf('cache-control'), 'no-transform');
  if (!isWorthIt || !isAllowed) return null;
  if (!hasDirective(response.valuesOf('vary'), 'accept-encoding'))
    response.addHeader('Vary', 'Accept-Encoding');
  return services.compressor.isBusy ? null : chooseCoding(request.getHeader('accept-encoding') ?? '');
}
