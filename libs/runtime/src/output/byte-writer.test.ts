import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { Budget, DEFAULT_LIMITS } from '../execution/budget';
import { escapeHtml, percentEncode } from '../html/encodings';
import { SimdEncoder } from './simd-encoder';

const SEEDED = { seed: 16, numRuns: 300 };

/** Each way of writing, with the plain way to get the same text. */
const WAYS = [
  ['writeText', (text) => text],
  ['writeHtml', escapeHtml],
  ['writePercentEncoded', percentEncode],
];

/** Every kind of unit, and those on each side of the boundaries between the kinds. */
const UNITS = [
  ...'\0 az~\x7f&<>"\'%\x80\xa6\xbcé\xff\u0100\u0126я\u07ff\u0800\u2026\u263c港\u8000\ud7ff\ue000\uffff',
  ...['😀', '\u{10000}', '\u{10ffff}', '\ud800', '\udbff', '\udc00', '\udfff'],
];

const unit = fc.constantFrom(...UNITS);
const run = fc.tuple(unit, fc.integer({ min: 1, max: 40 })).map(([char, count]) => char.repeat(count));
const texts = fc
  .array(fc.oneof(unit, unit, run), { maxLength: 40, size: 'max' })
  .map((parts) => parts.join(''));

function loadWriter(hasWebAssembly) {
  let ByteWriter;
  jest.isolateModules(() => ({ ByteWriter } = jest.requireActual('./byte-writer')));
  const open = (limits) => new ByteWriter(new Budget({ ...DEFAULT_LIMITS, cpuMillis: 60_000, ...limits }));
  // The first long text decides which encoder a process uses.
  const replaced = hasWebAssembly ? null : jest.replaceProperty(globalThis, 'WebAssembly', undefined);
  open().writeHtml('x'.repeat(1000));
  expect(SimdEncoder.load() !== null).toBe(hasWebAssembly);
  replaced?.restore();
  return open;
}

test('the assembled encoder is up to date', () => {
  const tool = path.join(__dirname, '../../../../tools/assemble-encoder.js');
  expect(spawnSync(process.execPath, [tool, '--check'], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

describe.each([
  ['with WebAssembly', true],
  ['without WebAssembly', false],
])('%s', (_, hasWebAssembly) => {
  let open;
  beforeAll(() => {
    open = loadWriter(hasWebAssembly);
  });

  test.each([100, 200_000, 900_000])(
    'reuses the buffer of a page of %i bytes, but not while it is lent',
    (size) => {
      const write = (char) => {
        const writer = open();
        writer.writeText(char.repeat(size));
        return { bytes: writer.written(), giveBack: writer.detach() };
      };
      const [first, second] = [write('a'), write('b')];
      expect(first.bytes.equals(Buffer.alloc(size, 'a'))).toBe(true);
      first.giveBack();
      expect(write('c').bytes.buffer === first.bytes.buffer).toBe(true);
      expect(second.bytes.equals(Buffer.alloc(size, 'b'))).toBe(true);
    },
  );

  describe.each(WAYS)('%s', (method, plainWay) => {
    const bytesOf = (pieces) => Buffer.concat(pieces.map((text) => Buffer.from(plainWay(text))));

    function expectPlainBytes(pieces, limits) {
      const writer = open(limits);
      for (const text of pieces) writer[method](text);
      expect(writer.written().toString('latin1')).toBe(bytesOf(pieces).toString('latin1'));
      writer.release();
    }

    test('writes any texts as the plain way does', () => {
      fc.assert(fc.property(fc.array(texts), expectPlainBytes), SEEDED);
    });

    test('writes every code unit, and a pair with each surrogate', () => {
      const units = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
      const pairs = Array.from({ length: 0x400 }, (_, n) => String.fromCharCode(0xd800 + n, 0xdfff - n));
      expectPlainBytes([units.join(''), units.join('я'), pairs.join(''), ...pairs]);
    });

    test('keeps a surrogate pair whole at the end of a chunk', () => {
      for (let before = 4091; before <= 4097; before++) {
        expectPlainBytes(['😀', '\ud83d😀', '\ud83d'].map((tail) => '"'.repeat(before) + tail));
      }
    });

    test('does not join a surrogate to what an earlier text left behind', () => {
      expectPlainBytes([`${'a'.repeat(99)}😀`, `${'a'.repeat(99)}\ud83d`]);
    });

    test('writes across the end of its buffer', () => {
      for (let room = 0; room < 400; room += 13) {
        expectPlainBytes(['a'.repeat(128 * 1024 - room), '"'.repeat(20), '港😀<'.repeat(20)]);
      }
    });

    test('can fill the output limit exactly, and not exceed it by a byte', () => {
      fc.assert(
        fc.property(texts, (text) => {
          const pieces = ['a', text, text.slice(0, 5)];
          const { length } = bytesOf(pieces);
          expectPlainBytes(pieces, { outputBytes: length });
          expect(() => expectPlainBytes(pieces, { outputBytes: length - 1 })).toThrow(
            'the page would exceed',
          );
        }),
        { ...SEEDED, numRuns: 100 },
      );
    });

    test('stops a long text soon after the render is halted', () => {
      const writer = open();
      expect(() => writer.budget.halt(new Error('halted'))).toThrow();
      expect(() => writer[method]('a'.repeat(1_000_000))).toThrow('halted');
      expect(writer.size).toBe(0);
    });
  });
});
