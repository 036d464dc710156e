import { entity } from '../html/encodings';

/** The most bytes that one code unit can become. */
export const MOST_BYTES_PER_UNIT = 7;

const SET_BYTES = 16;
const ENTRY_BYTES = 8;
export const TABLE_BYTES = SET_BYTES + 128 * ENTRY_BYTES;

/** Which ASCII characters are replaced as a text is encoded, and by what. */
class AsciiEscapes {
  /** The replacement for each character code, or an empty string if it has none. */
  readonly replacements: readonly string[];
  /** The length of each replacement, which is quicker to test. */
  readonly lengths: Uint8Array;

  /** A replacement must be ASCII, and at most `MOST_BYTES_PER_UNIT` long. */
  constructor(
    /** The position in `ALL_ESCAPES`. */
    readonly index: number,
    characters: string,
    replace: (char: string) => string,
  ) {
    this.replacements = Array.from({ length: 128 }, (_, code) => {
      const char = String.fromCharCode(code);
      return characters.includes(char) ? replace(char) : '';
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

export const NO_ESCAPES = new AsciiEscapes(0, '', String);
export const HTML_ESCAPES = new AsciiEscapes(1, `&<>"'`, entity);
export const ALL_ESCAPES = [NO_ESCAPES, HTML_ESCAPES];

export type { AsciiEscapes };
