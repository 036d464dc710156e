import { percentEncode } from '../html/encodings';
import { unitAt } from '../values/code-points';
import type { AsciiEscapes } from './ascii-escapes';

const REPLACEMENT_CHARACTER = 0xfffd;

/** The most bytes that percent-encoding makes of one code unit. */
export const MOST_PERCENT_BYTES_PER_UNIT = 9;

const IS_UNRESERVED = Uint8Array.from(
  { length: 128 },
  (_, code) => +(percentEncode(String.fromCharCode(code)).length === 1),
);
const IS_IN_WORD = Uint8Array.from({ length: 128 }, (_, code) => +/[\w.~-]/.test(String.fromCharCode(code)));
/** How the first byte of a character begins in UTF-8, by the count of bytes after it. */
const LEAD_BITS = Uint8Array.of(0, 0xc0, 0xe0, 0xf0);
/** The three characters of `%C3` as one number, for each byte. */
const PERCENT_CODES = Int32Array.from({ length: 256 }, (_, byte) =>
  Buffer.from(`%${byte.toString(16).toUpperCase().padStart(2, '0')}`).readUIntLE(0, 3),
);

// These functions write at `position`, where there must be room, and give the position after what they wrote.

/** Escapes a text and encodes it as UTF-8. */
export function encodeEscaped(
  text: string,
  escapes: AsciiEscapes,
  target: DataView,
  position: number,
): number {
  const { length } = text;
  const { lengths } = escapes;
  let i = 0;
  // Most short text is plain ASCII throughout, and goes four characters at a time.
  for (; i + 3 < length; i += 4, position += 4) {
    const a = unitAt(text, i);
    const b = unitAt(text, i + 1);
    const c = unitAt(text, i + 2);
    const d = unitAt(text, i + 3);
    if ((a | b | c | d) >= 0x80 || lengths[a]! | lengths[b]! | lengths[c]! | lengths[d]!) break;
    target.setInt32(position, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; i < length; i++) {
    const code = unitAt(text, i);
    if (code >= 0x80) {
      const point = isSurrogate(code) ? pairAt(text, i) : code;
      if (point > 0xffff) i++;
      position = encodeCodePoint(point, target, position);
    } else if (lengths[code] === 0) {
      target.setUint8(position++, code);
    } else {
      const replacement = escapes.replacements[code]!;
      for (let j = 0; j < replacement.length; j++) target.setUint8(position++, replacement.charCodeAt(j));
    }
  }
  return position;
}

/** Writes a text that no part of a URL needs encoded, or gives -1 for any other. A leading dot could be `..`. */
export function encodeWord(text: string, target: DataView, position: number): number {
  const { length } = text;
  if (length === 0) return -1;
  for (let i = 0; i < length; i++) {
    const code = unitAt(text, i);
    if (code >= 0x80 || IS_IN_WORD[code] === 0) return -1;
    target.setUint8(position + i, code);
  }
  return target.getUint8(position) === 0x2e ? -1 : position + length;
}

/** Writes the bytes of `percentEncode(text)`, without making that string. It may write one byte beyond them. */
export function encodePercent(text: string, target: DataView, position: number): number {
  const { length } = text;
  for (let i = 0; i < length; i++) {
    const code = unitAt(text, i);
    if (code >= 0x80) {
      const point = isSurrogate(code) ? pairAt(text, i) : code;
      if (point > 0xffff) i++;
      const trailing = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      position = encodeByte(LEAD_BITS[trailing]! | (point >> (6 * trailing)), target, position);
      for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6)
        position = encodeByte(0x80 | ((point >> shift) & 0x3f), target, position);
    } else if (IS_UNRESERVED[code] === 1) {
      target.setUint8(position++, code);
    } else {
      position = encodeByte(code, target, position);
    }
  }
  return position;
}

function encodeByte(byte: number, target: DataView, position: number): number {
  target.setInt32(position, PERCENT_CODES[byte]!, true);
  return position + 3;
}

/** Encodes a code point beyond ASCII. */
function encodeCodePoint(point: number, target: DataView, position: number): number {
  const lastTwo = 0x8080 | ((point & 0xfc0) << 2) | (point & 0x3f);
  if (point < 0x800) {
    target.setUint16(position, 0xc000 | lastTwo);
    return position + 2;
  }
  if (point < 0x10000) {
    target.setUint8(position, 0xe0 | (point >> 12));
    target.setUint16(position + 1, lastTwo);
    return position + 3;
  }
  target.setInt32(position, 0xf0800000 | ((point >> 18) << 24) | ((point & 0x3f000) << 4) | lastTwo);
  return position + 4;
}

function isSurrogate(code: number): boolean {
  return (code & 0xf800) === 0xd800;
}

/** The code point of the surrogate pair at `index`. A lone surrogate is replaced, as Node's encoder does. */
function pairAt(text: string, index: number): number {
  const point = text.codePointAt(index)!;
  return point > 0xffff ? point : REPLACEMENT_CHARACTER;
}
