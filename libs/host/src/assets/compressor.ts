import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import { promisify } from 'node:util';
import {
  type BrotliOptions,
  type ZlibOptions,
  brotliCompress,
  brotliCompressSync,
  constants,
  gzip,
  gzipSync,
} from 'node:zlib';
import type { Asset } from '../release/contents';
import { essenceOf, isTextual } from '../response/content-type';

export type Coding = 'br' | 'gzip';

/** negotiator's published types lack the `preferred` option, which it has had since 1.0. */
interface CodingNegotiator {
  encoding(available: Coding[], options: { preferred: Coding[] }): string | undefined;
}

/** Brotli comes first, so it wins when a client gives both the same weight. */
const CODINGS: Coding[] = ['br', 'gzip'];
const CACHE_BYTES = 32 * 1024 * 1024;
const SMALLEST_FILE = 256;
/** A larger file could not stay in the cache, and would be compressed for every visitor. */
const LARGEST_FILE = CACHE_BYTES / 2;
const COMPRESSIBLE = /^(?:application\/wasm|font\/(?:ttf|otf)|image\/(?:bmp|x-icon|vnd\.microsoft\.icon))$/;

/** Higher levels take many times as long to save a few bytes more. A file is compressed once, and a page each time. */
const LEVELS = { file: { br: 7, gzip: 6 }, page: { br: 2, gzip: 3 } };

/** Such a page takes well under a millisecond, and handing it to another thread would cost more than that saves. */
const LARGEST_IN_PLACE = 64 * 1024;

/** Beyond this many at once, pages are sent as they are, so that compression adds no queue to an overload. */
const MOST_PAGES = 64;

export function isCompressible({ bytes, contentType }: Asset): boolean {
  const isWorthIt = bytes.length >= SMALLEST_FILE && bytes.length <= LARGEST_FILE;
  return isWorthIt && isCompressibleType(essenceOf(contentType));
}

export function isCompressibleType(essence: string): boolean {
  return isTextual(essence) || COMPRESSIBLE.test(essence);
}

/** The best coding that an `Accept-Encoding` header allows. */
export function chooseCoding(header: string): Coding | null {
  const negotiator: CodingNegotiator = new Negotiator({ headers: { 'accept-encoding': header } });
  return (negotiator.encoding(CODINGS, { preferred: CODINGS }) as Coding | undefined) ?? null;
}

/** Compresses all but small pages off the main thread. Each file is compressed once, for every release that has it. */
export class Compressor {
  private readonly done = new LRUCache<string, Buffer>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (bytes) => bytes.length,
  });
  private readonly running = new Map<string, Promise<Buffer>>();
  private pages = 0;

  get isBusy(): boolean {
    return this.pages >= MOST_PAGES;
  }

  async compressPage(bytes: Buffer, coding: Coding): Promise<Buffer> {
    if (bytes.length <= LARGEST_IN_PLACE) {
      return (coding === 'br' ? brotliCompressSync : gzipSync)(bytes, optionsFor(bytes, LEVELS.page[coding]));
    }
    this.pages++;
    return compress(bytes, coding, LEVELS.page[coding]).finally(() => this.pages--);
  }

  async compress({ hash, bytes }: Asset, coding: Coding): Promise<Buffer> {
    const key = `${coding} ${hash}`;
    const known = this.done.get(key) ?? this.running.get(key);
    if (known) return known;
    const work = compress(bytes, coding, LEVELS.file[coding]);
    this.running.set(key, work);
    try {
      const compressed = await work;
      this.done.set(key, compressed);
      return compressed;
    } finally {
      this.running.delete(key);
    }
  }
}

function compress(bytes: Buffer, coding: Coding, level: number): Promise<Buffer> {
  const options = optionsFor(bytes, level);
  return coding === 'br' ? promisify(brotliCompress)(bytes, options) : promisify(gzip)(bytes, options);
}

/** Each coding reads its own. Brotli's window is fitted to the content, since the default costs megabytes each time. */
function optionsFor({ length }: Buffer, level: number): ZlibOptions & BrotliOptions {
  const windowBits = Math.min(constants.BROTLI_DEFAULT_WINDOW, Math.max(16, Math.ceil(Math.log2(length))));
  return {
    level,
    params: {
      [constants.BROTLI_PARAM_QUALITY]: level,
      [constants.BROTLI_PARAM_LGWIN]: windowBits,
      [constants.BROTLI_PARAM_SIZE_HINT]: length,
    },
  };
}
