import type { Budget } from '../execution/budget';
import { LimitBreach } from '../execution/fault';
import { entity } from '../html/encodings';
import type { Literal } from '../values/markup';

interface Slab {
  readonly buffer: Buffer;
  readonly view: DataView;
}

const SLAB_BYTES = 128 * 1024;
const MAX_SPARE_SLABS = 32;
const spareSlabs: Slab[] = [];
const NO_SLAB = newSlab(0);

/** Literals are copied a word at a time, and the last word may run past their end. */
const WORD_BYTES = 8;
const LONGEST_WORD_COPY = 128;
/** Beyond these lengths, a call into Node's encoder costs less than a JavaScript loop. */
const LONGEST_ASCII_COPY = 32;
const LONG_TEXT = 160;
const LONGEST_ENTITY = 6;

const HTML_SPECIAL = /[&<>"']/;
const ENTITIES = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).map((char) =>
  HTML_SPECIAL.test(char) ? entity(char) : '',
);
const IS_SPECIAL = Uint8Array.from(ENTITIES, (text) => text.length);

function newSlab(size: number): Slab {
  const buffer = Buffer.allocUnsafeSlow(size);
  return { buffer, view: new DataView(buffer.buffer, buffer.byteOffset, size) };
}

function keepSpare(slab: Slab): void {
  if (slab.buffer.length === SLAB_BYTES && spareSlabs.length < MAX_SPARE_SLABS) spareSlabs.push(slab);
}

/** Writes UTF-8 straight into a reused buffer, within the output limit. */
export class ByteWriter {
  protected position = 0;
  private slab = NO_SLAB;
  private buffer = NO_SLAB.buffer;
  private view = NO_SLAB.view;
  /**
   * The position up to which bytes can be written without growing the buffer or checking the output limit.
   */
  private end = 0;
  private taken = 0;

  constructor(protected readonly budget: Budget) {}

  /** The bytes written so far, those already taken included. */
  get size(): number {
    return this.taken + this.position;
  }

  protected writeLiteral(literal: Literal): void {
    const { words, byteLength } = literal;
    if (this.position + byteLength > this.end) this.reserve(byteLength);
    const start = this.position;
    if (words === null) {
      this.buffer.set(literal.bytes!, start);
    } else {
      const view = this.view;
      for (let i = 0; i < words.length; i++) view.setFloat64(start + i * WORD_BYTES, words[i]!, true);
    }
    this.position = start + byteLength;
  }

  protected writeText(text: string): void {
    const most = text.length * 3;
    if (this.position + most > this.end) this.reserve(Buffer.byteLength(text));
    this.budget.charge(text.length);
    if (text.length > LONGEST_ASCII_COPY || !this.copyAscii(text)) {
      this.position += this.buffer.write(text, this.position);
    }
  }

  /**
   * Escapes and encodes a short text in one pass. Gives false, having written nothing, if the text needs
   * the general path.
   */
  protected writeShortHtml(text: string): 'same' | 'escaped' | false {
    const length = text.length;
    let position = this.position;
    if (length > LONG_TEXT || position + length * LONGEST_ENTITY > this.end) return false;
    const { buffer, view } = this;
    let result: 'same' | 'escaped' = 'same';
    let i = 0;
    // Most text is plain ASCII throughout, and goes four characters at a time.
    for (; i + 3 < length; i += 4, position += 4) {
      const a = text.charCodeAt(i);
      const b = text.charCodeAt(i + 1);
      const c = text.charCodeAt(i + 2);
      const d = text.charCodeAt(i + 3);
      if ((a | b | c | d) >= 0x80 || IS_SPECIAL[a]! | IS_SPECIAL[b]! | IS_SPECIAL[c]! | IS_SPECIAL[d]!) break;
      view.setInt32(position, a | (b << 8) | (c << 16) | (d << 24), true);
    }
    for (; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x80) {
        if (IS_SPECIAL[code] === 0) {
          buffer[position++] = code;
        } else {
          const replacement = ENTITIES[code]!;
          for (let j = 0; j < replacement.length; j++) buffer[position++] = replacement.charCodeAt(j);
          result = 'escaped';
        }
      } else if (code < 0x800) {
        buffer[position++] = 0xc0 | (code >> 6);
        buffer[position++] = 0x80 | (code & 0x3f);
      } else if (code < 0xd800 || code > 0xdfff) {
        buffer[position++] = 0xe0 | (code >> 12);
        buffer[position++] = 0x80 | ((code >> 6) & 0x3f);
        buffer[position++] = 0x80 | (code & 0x3f);
      } else {
        return false;
      }
    }
    this.position = position;
    return result;
  }

  /** Writes a whole number from 0 to 2^31 - 1. */
  protected writeDigits(value: number): void {
    let digits = 1;
    for (let bound = 10; value >= bound; bound *= 10) digits++;
    if (this.position + digits > this.end) this.reserve(digits);
    const { buffer, position } = this;
    let rest = value;
    for (let i = digits - 1; i >= 0; i--) {
      const tens = (rest / 10) | 0;
      buffer[position + i] = 0x30 + rest - tens * 10;
      rest = tens;
    }
    this.position = position + digits;
  }

  protected writeByte(byte: number): void {
    if (this.position >= this.end) this.reserve(1);
    this.buffer[this.position++] = byte;
  }

  /** What was written since the last `release`. It is overwritten after the next one. */
  protected written(): Buffer {
    return this.buffer.subarray(0, this.position);
  }

  protected release(): void {
    this.taken += this.position;
    this.position = 0;
    this.use(NO_SLAB);
  }

  /** As `release`, but the buffer is not reused until the function that this gives is called. */
  protected detach(): () => void {
    const { slab } = this;
    this.slab = NO_SLAB;
    this.release();
    return () => keepSpare(slab);
  }

  protected breachLimit(): never {
    const { outputBytes } = this.budget.limits;
    return this.budget.halt(new LimitBreach('output', `the page would exceed ${outputBytes} bytes`));
  }

  /** Gives false, having written nothing, if the text is not all ASCII. There must be room for it. */
  private copyAscii(text: string): boolean {
    const { buffer, position } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) return false;
      buffer[position + i] = code;
    }
    this.position = position + text.length;
    return true;
  }

  private reserve(bytes: number): void {
    if (this.size + bytes > this.budget.limits.outputBytes) this.breachLimit();
    const needed = this.position + bytes + WORD_BYTES;
    if (needed <= this.buffer.length) return;
    const slab = needed <= SLAB_BYTES ? (spareSlabs.pop() ?? newSlab(SLAB_BYTES)) : newSlab(needed * 2);
    if (this.position > 0) this.buffer.copy(slab.buffer, 0, 0, this.position);
    this.use(slab);
  }

  private use(slab: Slab): void {
    keepSpare(this.slab);
    this.slab = slab;
    this.buffer = slab.buffer;
    this.view = slab.view;
    this.end = Math.min(slab.buffer.length - WORD_BYTES, this.budget.limits.outputBytes - this.taken);
  }
}

/** Encodes a literal once, in the form that `writeLiteral` copies fastest. */
export function encodeLiteral(literal: Literal): void {
  const bytes = Buffer.from(literal.text);
  literal.byteLength = bytes.length;
  if (bytes.length > LONGEST_WORD_COPY) {
    literal.bytes = bytes;
    return;
  }
  // Doubles move eight bytes at once. None is a NaN, whose bits might change on the way:
  // that would take a byte of F0 or more followed by 7F or FF, which UTF-8 never has.
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / WORD_BYTES) * WORD_BYTES);
  const words: number[] = [];
  for (let offset = 0; offset < padded.length; offset += WORD_BYTES) words.push(padded.readDoubleLE(offset));
  // An array that has grown keeps spare room, which adds up over a large site.
  literal.words = words.slice();
}
