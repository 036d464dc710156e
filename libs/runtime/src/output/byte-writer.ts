import type { Budget } from '../execution/budget';
import { LimitBreach } from '../execution/fault';
import { chunksOf, unitAt } from '../values/code-points';
import type { Literal } from '../values/markup';
import { type AsciiEscapes, HTML_ESCAPES, MOST_BYTES_PER_UNIT, NO_ESCAPES } from './ascii-escapes';
import { MOST_PERCENT_BYTES_PER_UNIT, encodeEscaped, encodePercent, encodeWord } from './scalar-encoder';
import { COPY_BLOCK_BYTES, LONGEST_SIMD_TEXT, SimdEncoder } from './simd-encoder';
import { NO_SLAB, type Slab, returnSlab, takeSlab } from './slab-pool';

/** Literals are copied a word at a time, and the last word may run past their end. */
const WORD_BYTES = 8;
const LONGEST_WORD_COPY = 128;
/** Every slab has this much room after its end, for the copies that run past theirs. */
const OVERRUN_BYTES = Math.max(WORD_BYTES, COPY_BLOCK_BYTES);

/** Beyond this length, the SIMD encoder repays the calls that take a text in and out of it. */
const LONGEST_SCALAR_TEXT = 32;
/** It repays them sooner for a text that begins beyond ASCII, and so probably goes on there. */
const LONGEST_WIDE_SCALAR_TEXT = 14;
const LONGEST_WORD = 256;
/** Text is encoded in chunks, so that the limits are checked along the way. */
const CHUNK_UNITS = LONGEST_SIMD_TEXT;

/** Undefined until the first long text, and null where WebAssembly cannot run. */
let simd: SimdEncoder | null | undefined;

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
    this.writeEscapedText(text, NO_ESCAPES);
  }

  /** Writes `escapeHtml(text)`. */
  protected writeHtml(text: string): void {
    this.writeEscapedText(text, HTML_ESCAPES);
  }

  protected writeEscapedText(text: string, escapes: AsciiEscapes): void {
    const { length } = text;
    if (suitsScalarEncoder(text, length) && this.position + length * MOST_BYTES_PER_UNIT <= this.end) {
      this.position = encodeEscaped(text, escapes, this.view, this.position);
    } else if (length <= CHUNK_UNITS) {
      this.budget.charge(length);
      this.writeChunk(text, escapes);
    } else {
      for (const chunk of chunksOf(text, this.budget, CHUNK_UNITS - 2)) this.writeEscapedText(chunk, escapes);
    }
  }

  /** Writes a text such as `green-tea.png`. For any other, or if there is no room yet, it gives false. */
  protected writeWord(text: string): boolean {
    const { length } = text;
    if (length > LONGEST_WORD || this.position + length > this.end) return false;
    const end = encodeWord(text, this.view, this.position);
    if (end >= 0) this.position = end;
    return end >= 0;
  }

  /** Writes `percentEncode(text)`. */
  protected writePercentEncoded(text: string): void {
    const { length } = text;
    if (length > CHUNK_UNITS) {
      for (const chunk of chunksOf(text, this.budget, CHUNK_UNITS - 2)) this.writePercentEncoded(chunk);
      return;
    }
    this.budget.charge(length);
    this.makeRoom(length * MOST_PERCENT_BYTES_PER_UNIT);
    this.advanceTo(encodePercent(text, this.view, this.position));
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
    return () => returnSlab(slab);
  }

  protected breachLimit(): never {
    const { outputBytes } = this.budget.limits;
    return this.budget.halt(new LimitBreach('output', `the page would exceed ${outputBytes} bytes`));
  }

  private writeChunk(chunk: string, escapes: AsciiEscapes): void {
    if (simd === undefined) simd = SimdEncoder.load();
    if (simd) {
      const byteLength = simd.encode(chunk, escapes);
      if (this.position + byteLength > this.end) this.reserve(byteLength);
      simd.copyTo(this.buffer, this.position, byteLength);
      this.position += byteLength;
    } else {
      this.makeRoom(chunk.length * MOST_BYTES_PER_UNIT);
      this.advanceTo(encodeEscaped(chunk, escapes, this.view, this.position));
    }
  }

  /** Keeps the bytes up to `position`, unless they exceed the output limit. */
  private advanceTo(position: number): void {
    if (this.taken + position > this.budget.limits.outputBytes) this.breachLimit();
    this.position = position;
  }

  private reserve(bytes: number): void {
    if (this.size + bytes > this.budget.limits.outputBytes) this.breachLimit();
    this.makeRoom(bytes);
  }

  private makeRoom(bytes: number): void {
    const needed = this.position + bytes + OVERRUN_BYTES;
    if (needed <= this.buffer.length) return;
    const slab = takeSlab(needed);
    if (this.position > 0) this.buffer.copy(slab.buffer, 0, 0, this.position);
    this.use(slab);
  }

  private use(slab: Slab): void {
    returnSlab(this.slab);
    this.slab = slab;
    this.buffer = slab.buffer;
    this.view = slab.view;
    this.end = Math.min(slab.buffer.length - OVERRUN_BYTES, this.budget.limits.outputBytes - this.taken);
  }
}

function suitsScalarEncoder(text: string, length: number): boolean {
  return length <= LONGEST_WIDE_SCALAR_TEXT || (length <= LONGEST_SCALAR_TEXT && unitAt(text, 0) < 0x80);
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
