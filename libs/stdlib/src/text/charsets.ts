import { type Budget, Fault, type TeaArray, type byte, chunksOf, teaArray } from '@samovar/runtime';
import { quote } from '../support/messages';

interface Charset {
  encode(text: string): Buffer;
  /** Matches the characters that the charset cannot encode. */
  readonly unmappable: RegExp;
}

const LONE_SURROGATE = /\p{Cs}/gu;

const utf16be = (text: string): Buffer => Buffer.from(text, 'utf16le').swap16();
const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

const UTF_8: Charset = { encode: (text) => Buffer.from(text), unmappable: LONE_SURROGATE };
const LATIN_1: Charset = { encode: latin1, unmappable: /[\u0100-\u{10ffff}]/gu };
const ASCII: Charset = { encode: latin1, unmappable: /[\x80-\u{10ffff}]/gu };

/** By name in lower case, without punctuation. */
const CHARSETS = new Map<string, Charset>([
  ['utf8', UTF_8],
  ['iso88591', LATIN_1],
  ['latin1', LATIN_1],
  ['usascii', ASCII],
  ['ascii', ASCII],
  ['utf16be', { encode: utf16be, unmappable: LONE_SURROGATE }],
  ['utf16le', { encode: (text) => Buffer.from(text, 'utf16le'), unmappable: LONE_SURROGATE }],
  ['utf16', { encode: (text) => utf16be(text && `\ufeff${text}`), unmappable: LONE_SURROGATE }],
]);

const MAX_NAME_LENGTH = 20;

function charsetNamed(name: string): Charset {
  const charset = CHARSETS.get(name.slice(0, MAX_NAME_LENGTH).toLowerCase().replace(/[-_]/g, ''));
  if (charset) return charset;
  throw new Fault(
    `unknown charset ${quote(name)}: use UTF-8, ISO-8859-1, US-ASCII, UTF-16, UTF-16BE or UTF-16LE`,
  );
}

/** The text with `?` for each character that the charset lacks. */
export function restrictTo(text: string, charset: string, budget: Budget): string {
  const { unmappable } = charsetNamed(charset);
  return Array.from(chunksOf(text, budget), (chunk) => chunk.replace(unmappable, '?')).join('');
}

export function encodeText(text: string, charset: string, budget: Budget): Buffer {
  return charsetNamed(charset).encode(restrictTo(text, charset, budget));
}

/** Java's bytes are signed. */
export function toByteArray(bytes: Buffer, budget: Budget): TeaArray<byte> {
  budget.allowCollection(bytes.length);
  budget.tick(bytes.length);
  return teaArray(Array.from(new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length)), 'byte');
}

export function toBuffer(bytes: TeaArray<byte>, budget: Budget): Buffer {
  budget.tick(bytes.length);
  return Buffer.from(bytes);
}
