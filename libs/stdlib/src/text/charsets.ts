import { type Budget, Fault, type TeaArray, type byte, chunksOf, teaArray } from '@samovar/runtime';
import { quote } from '../support/messages';

interface Charset {
  encode(text: string): Buffer;
  decode(bytes: Buffer): string;
  /** Matches the characters that the charset cannot encode. */
  readonly unmappable: RegExp;
}

const LONE_SURROGATE = /\p{Cs}/gu;

const utf16be = (text: string): Buffer => Buffer.from(text, 'utf16le').swap16();
const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

const fromLatin1 = (bytes: Buffer): string => bytes.toString('latin1');
const decoder = (label: string) => (bytes: Buffer) =>
  new TextDecoder(label, { ignoreBOM: true }).decode(bytes);

function unicode(encode: Charset['encode'], decode: Charset['decode']): Charset {
  return { encode, decode, unmappable: LONE_SURROGATE };
}

const LATIN_1: Charset = { encode: latin1, decode: fromLatin1, unmappable: /[\u0100-\u{10ffff}]/gu };
const ASCII: Charset = {
  encode: latin1,
  decode: (bytes) => fromLatin1(bytes).replace(/[\x80-\xff]/g, '\ufffd'),
  unmappable: /[\x80-\u{10ffff}]/gu,
};

/** By name in lower case, without punctuation. */
const CHARSETS = new Map<string, Charset>([
  [
    'utf8',
    unicode(
      (text) => Buffer.from(text),
      (bytes) => bytes.toString(),
    ),
  ],
  ['iso88591', LATIN_1],
  ['latin1', LATIN_1],
  ['usascii', ASCII],
  ['ascii', ASCII],
  ['utf16be', unicode(utf16be, decoder('utf-16be'))],
  ['utf16le', unicode((text) => Buffer.from(text, 'utf16le'), decoder('utf-16le'))],
  [
    'utf16',
    unicode(
      (text) => utf16be(text && `\ufeff${text}`),
      (bytes) =>
        new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-16be').decode(bytes),
    ),
  ],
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

export function decodeBytes(bytes: Buffer, charset: string): string {
  return charsetNamed(charset).decode(bytes);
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
