import { createRequire } from 'node:module';
import { encodingNamed } from '@samovar/config';
import { Fault } from '@samovar/runtime';

export interface Charset {
  /** Writes `?` for a character that the charset lacks. */
  encode(text: string): Buffer;
  decode(bytes: Buffer): string;
}

export const UTF_8: Charset = {
  encode: (text) => Buffer.from(text),
  decode: (bytes) => bytes.toString(),
};

export const LATIN_1: Charset = {
  encode: (text) => Buffer.from(text.replace(/[^\0-\xff]/gu, '?'), 'latin1'),
  decode: (bytes) => bytes.toString('latin1'),
};

const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;
const LONGEST_NAME = 40;

const known = new Map([
  ['utf8', UTF_8],
  ['iso88591', LATIN_1],
]);

/** A charset that browsers know, by its standard name or Java's. */
export function findCharset(name: string): Charset | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const key = name.toLowerCase().replace(/[-_]/g, '');
  const charset = known.get(key) ?? load(name);
  if (charset) known.set(key, charset);
  return charset;
}

export function requireCharset(name: string): Charset {
  const charset = findCharset(name);
  if (!charset) throw new Fault(`unknown charset ${JSON.stringify(name.slice(0, LONGEST_NAME))}`);
  return charset;
}

function load(name: string): Charset | undefined {
  // Its tables are large, and most sites never leave UTF-8.
  const iconv = createRequire(__filename)('iconv-lite') as typeof import('iconv-lite');
  if (!isKnownToBrowsers(name) || !iconv.encodingExists(name)) return undefined;
  const decode = (bytes: Buffer): string => iconv.decode(bytes, name);
  const isUnicode = decode(iconv.encode('😀', name)) === '😀';
  return { decode, encode: (text) => iconv.encode(isUnicode ? text : text.replace(ASTRAL, '?'), name) };
}

/** iconv also knows UTF-7 and base64, in which harmless text can turn into markup. */
function isKnownToBrowsers(name: string): boolean {
  try {
    return name === name.trim() && Boolean(encodingNamed(name));
  } catch {
    return false;
  }
}
