import { escapeScriptAscii } from '../escaping/script';
import { escapeHtml } from '../html/encodings';
import { escapeAttributeSpaces, escapeCarriageReturns, replaceForbidden } from '../html/xml';

/** The most bytes that one code unit can become. */
export const MOST_BYTES_PER_UNIT = 7;

const SET_BYTES = 16;
const ENTRY_BYTES = 8;
export const TABLE_BYTES = SET_BYTES + 128 * ENTRY_BYTES;

/** Which ASCII characters are replaced as a text is encoded, and by what. */
class AsciiEscapes {
  /** For each character code, its replacement's UTF-8 with one character for each byte. It is empty if there is none. */
  readonly replacements: readonly string[];
  /** The length of each replacement, which is quicker to test. */
  readonly lengths: Uint8Array;

  /** `escape` may make at most `MOST_BYTES_PER_UNIT` of a character. */
  constructor(
    /** The position in `ALL_ESCAPES`. */
    readonly index: number,
    escape: (char: string) => string,
  ) {
    this.replacements = Array.from({ length: 128 }, (_, code) => {
      const char = String.fromCharCode(code);
      const escaped = escape(char);
      return escaped === char ? '' : Buffer.from(escaped).toString('latin1');
    });
    this.lengths = Uint8Array.from(this.replacements, (text) => text.length);
  }

  /**
   * The table that simd-encoder.wat reads. It starts with the set of characters: `<` is 0x3C, so it is bit 3
   * of byte 0xC. Then each character has an entry with its replacement, whose length is in the last byte.
   */
  toTable(): Buffer {
    const table = Buffer.alloc(TABLE_BYTES);
    this.replacements.forEach((text, code) => {
      if (text === '') return;
      table[code & 0xf]! |= 1 << (code >> 4);
      const entry = SET_BYTES + code * ENTRY_BYTES;
      table.write(text, entry, 'latin1');
      table[entry + ENTRY_BYTES - 1] = text.length;
    });
    return table;
  }
}

const escapeXml = (char: string): string => escapeHtml(replaceForbidden(char));

export const NO_ESCAPES = new AsciiEscapes(0, String);
export const HTML_ESCAPES = new AsciiEscapes(1, escapeHtml);
export const XML_ESCAPES = new AsciiEscapes(2, (char) => escapeCarriageReturns(escapeXml(char)));
export const XML_ATTRIBUTE_ESCAPES = new AsciiEscapes(3, (char) => escapeAttributeSpaces(escapeXml(char)));
export const SCRIPT_ESCAPES = new AsciiEscapes(4, escapeScriptAscii);
export const ALL_ESCAPES = [NO_ESCAPES, HTML_ESCAPES, XML_ESCAPES, XML_ATTRIBUTE_ESCAPES, SCRIPT_ESCAPES];

export type { AsciiEscapes };
