import { ALL_ESCAPES, type AsciiEscapes, TABLE_BYTES } from './ascii-escapes';
import { SIMD_ENCODER_BASE64 } from './generated/simd-encoder';

/** The longest text that `encode` takes, in code units. */
export const LONGEST_SIMD_TEXT = 4096;

/** `copyTo` copies in blocks of this size, and the last may run past the end of the text. */
export const COPY_BLOCK_BYTES = 64;

type Region = 'pairShuffles' | 'tripleShuffles' | 'tables' | 'input' | 'output';

interface EncoderModule extends Record<Region, { readonly value: number }> {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly encode: (length: number, table: number) => number;
}

/** `write(text, 'utf16le')` calls this undocumented method, after checks that cost half as much again. */
type Utf16Buffer = Buffer & { ucs2Write(text: string, offset: number, length: number): number };

/** Node's types leave this global to the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: EncoderModule };
};

/** Escapes and encodes text with simd-encoder.wat, which is many times as fast as a loop over a paragraph. */
export class SimdEncoder {
  private readonly input: Utf16Buffer;
  private readonly output: Buffer;
  private readonly run: EncoderModule['encode'];
  private readonly tables: number;
  /** Views of the start of the output, by their length in blocks. Making one costs more than the copy. */
  private readonly views: (Uint8Array | undefined)[];

  /** Gives null where WebAssembly cannot run: under `--jitless`, without SIMD, or with too little address space. */
  static load(): SimdEncoder | null {
    let instance;
    try {
      instance = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(SIMD_ENCODER_BASE64, 'base64')));
    } catch {
      return null;
    }
    return new SimdEncoder(instance.exports);
  }

  private constructor(module: EncoderModule) {
    const memory = Buffer.from(module.memory.buffer);
    this.run = module.encode;
    this.tables = module.tables.value;
    this.input = memory.subarray(module.input.value, module.output.value) as Utf16Buffer;
    this.output = memory.subarray(module.output.value);
    this.views = Array.from({ length: this.output.length / COPY_BLOCK_BYTES });
    for (let mask = 0; mask < 256; mask++) {
      memory.set(pairShuffle(mask), module.pairShuffles.value + mask * 16);
      memory.set(tripleShuffle(mask), module.tripleShuffles.value + mask * 16);
    }
    for (const escapes of ALL_ESCAPES) memory.set(escapes.toTable(), this.tableOf(escapes));
  }

  /** Encodes a text into this encoder's own memory, and gives its length in bytes. */
  encode(text: string, escapes: AsciiEscapes): number {
    const bytes = this.input.ucs2Write(text, 0, LONGEST_SIMD_TEXT * 2);
    return this.run(bytes >> 1, this.tableOf(escapes));
  }

  /** Copies out the result of the last `encode`. */
  copyTo(target: Uint8Array, position: number, byteLength: number): void {
    const blocks = ((byteLength + COPY_BLOCK_BYTES - 1) / COPY_BLOCK_BYTES) | 0;
    target.set((this.views[blocks] ??= this.output.subarray(0, blocks * COPY_BLOCK_BYTES)), position);
  }

  private tableOf(escapes: AsciiEscapes): number {
    return this.tables + escapes.index * TABLE_BYTES;
  }
}

/** The bytes to keep of eight lanes of two bytes. Each bit of `mask` says that a lane needs its second. */
function pairShuffle(mask: number): number[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((lane) =>
    (mask >> lane) & 1 ? [lane * 2, lane * 2 + 1] : [lane * 2],
  );
}

/** The same for four lanes of four bytes. The low bits of `mask` ask for a second byte, and the high for a third. */
function tripleShuffle(mask: number): number[] {
  return [0, 1, 2, 3].flatMap((lane) => {
    const [lead, first, second] = [lane * 4, lane * 4 + 2, lane * 4 + 3];
    if ((mask >> (lane + 4)) & 1) return [lead, first, second];
    return (mask >> lane) & 1 ? [first, second] : [first];
  });
}
