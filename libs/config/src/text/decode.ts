import { SamovarError } from '@samovar/common';
import { isUtf8 } from 'node:buffer';

export interface DecodedText {
  readonly text: string;
  /** Set when the encoding had to be guessed. The caller adds the file's name. */
  readonly warning?: string;
}

const BYTE_ORDER_MARKS = [
  { encoding: 'utf-8', mark: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', mark: [0xff, 0xfe] },
  { encoding: 'utf-16be', mark: [0xfe, 0xff] },
];

/** What Windows-1252 has at 0x80 to 0x9F. Some versions of Node decode these as ISO-8859-1 does. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const UTF_8_SEQUENCE = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/;

/**
 * Reads a file as people save it. A byte-order mark decides and is dropped; then `encoding`; then UTF-16
 * if the zero bytes show it; then UTF-8 if valid. Otherwise there is a warning, and Windows-1252 is used: for the
 * stray bytes of a file that is mostly UTF-8, or else for all of it. Line ends are kept.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.every((byte, index) => bytes[index] === byte));
  const known = marked?.encoding ?? (encoding ? encodingNamed(encoding) : unmarkedUtf16(bytes));
  if (known === 'utf-8' && !isUtf8(bytes)) {
    return { text: decodeAs(known, bytes), warning: 'some bytes are not valid UTF-8, and were replaced' };
  }
  if (known) return { text: decodeAs(known, bytes) };
  if (isUtf8(bytes)) return { text: decodeAs('utf-8', bytes) };
  // Splitting leaves the well-formed sequences at the odd places, and the stray bytes in the rest.
  const pieces = Buffer.from(bytes).toString('latin1').split(UTF_8_SEQUENCE);
  const strays = pieces
    .filter((_, index) => index % 2 === 0)
    .join('')
    .replace(/[^\x80-\xff]/g, '').length;
  const isMostlyUtf8 = pieces.length > 2 * strays;
  const text = isMostlyUtf8
    ? pieces
        .map((piece, index) =>
          index % 2 === 0 ? fromWindows1252(piece) : Buffer.from(piece, 'latin1').toString(),
        )
        .join('')
    : decodeAs('windows-1252', bytes);
  const subject = isMostlyUtf8 ? 'its stray bytes were' : 'the file was';
  return {
    text,
    warning: `line ${firstLineNotUtf8(bytes)} is not UTF-8, so ${subject} read as Windows-1252; save it as UTF-8`,
  };
}

/** The standard name of an encoding, given that or Java's spelling (`UTF8`, `ISO8859_1`, `Cp1252`). */
export function encodingNamed(name: string): string {
  for (const label of [name, name.replaceAll('_', '-'), name.replace(/^ms/i, 'windows-')]) {
    try {
      return new TextDecoder(label).encoding;
    } catch {
      // Try the next spelling.
    }
  }
  throw new SamovarError(`unknown encoding "${name}"`, { remedy: 'Use a name such as UTF-8 or ISO-8859-1.' });
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (encoding !== 'windows-1252') return new TextDecoder(encoding).decode(bytes);
  return fromWindows1252(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('latin1'));
}

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));
}

function firstLineNotUtf8(bytes: Uint8Array): number {
  const lines = Buffer.from(bytes)
    .toString('latin1')
    .split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1;
}

/**
 * Detects UTF-16 without a byte-order mark. Templates and configuration begin with ASCII, which in UTF-16 has
 * a zero in every other byte.
 */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length < 4 || bytes.length % 2 !== 0) return undefined;
  if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'utf-16le';
  if (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return 'utf-16be';
  return undefined;
}
