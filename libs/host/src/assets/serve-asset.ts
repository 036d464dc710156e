import type { IncomingHttpHeaders } from 'node:http';
import parseRange from 'range-parser';
import type { Asset } from '../release/contents';
import { storedContentType } from '../response/content-type';
import { HttpError } from '../response/http-error';
import { judgePreconditions } from '../response/preconditions';
import type { Exchange } from '../serving/exchange';
import { chooseCoding, isCompressible } from './compressor';

const IMMUTABLE = 'public, max-age=31536000, immutable';

/** Answers with a static file: whole, compressed, in part, or not at all if the visitor has it. */
export async function serveAsset(exchange: Exchange, asset: Asset): Promise<void> {
  const { request, response, services } = exchange;
  exchange.kind = 'asset';
  const { headers } = request.incoming;
  response.type = storedContentType(asset.contentType);
  if (services.authoring && response.type.essence === 'text/html') {
    // The reload script is about to be added to this page, so the file's hash cannot serve as its ETag.
    return response.replace(asset.bytes);
  }

  const range = request.method === 'GET' ? rangeOf(headers, asset) : null;
  const isVaried = isCompressible(asset);
  const coding = isVaried && range === null ? chooseCoding(String(headers['accept-encoding'] ?? '')) : null;
  const tag = `"${asset.hash}${coding ? `-${coding}` : ''}"`;
  response.setHeader('ETag', tag);
  response.setHeader(
    'Cache-Control',
    asset.isImmutable ? IMMUTABLE : services.settings['assets.cacheControl'],
  );
  response.setHeader('Accept-Ranges', 'bytes');
  if (isVaried) response.setHeader('Vary', 'Accept-Encoding');

  const status = judgePreconditions(headers, { etag: tag, lastModified: null });
  if (status === 304) return response.setStatus(304);
  if (status === 412) {
    response.headers = null;
    throw new HttpError(412);
  }
  if (range === 'unsatisfiable') {
    response.headers = null;
    response.setHeader('Content-Range', `bytes */${asset.bytes.length}`);
    throw new HttpError(416);
  }
  if (range) {
    response.setStatus(206);
    response.setHeader('Content-Range', `bytes ${range.start}-${range.end}/${asset.bytes.length}`);
    return response.replace(asset.bytes.subarray(range.start, range.end + 1));
  }
  response.setHeader('Content-Encoding', coding);
  response.replace(coding ? await services.compressor.compress(asset, coding) : asset.bytes);
}

/** Null asks for the whole file, which is also the answer to several ranges or to a malformed header. */
function rangeOf(
  headers: IncomingHttpHeaders,
  { hash, bytes }: Asset,
): parseRange.Range | 'unsatisfiable' | null {
  const { range, 'if-range': version = `"${hash}"` } = headers;
  if (!range || !/^bytes=[\d\s,-]*\d[\s,-]*$/.test(range.slice(0, 200)) || version !== `"${hash}"`)
    return null;
  // The parser refuses a suffix longer than the file, which means all of it.
  const clamped = range.replace(
    /(?<==)-(\d+)$/,
    (_, size: string) => `-${Math.min(Number(size), bytes.length)}`,
  );
  const ranges = parseRange(bytes.length, clamped, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0]! : null;
}
