import fc from 'fast-check';
import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

interface Term {
  source: string;
  bits: 32 | 64;
  /** Null if it divides by zero. */
  value: bigint | null;
}

const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? null : a / b),
  '%': (a, b) => (b === 0n ? null : a % b),
};

const number = (bits: 32 | 64) => {
  const edge = 2n ** BigInt(bits - 1);
  return fc
    .oneof(fc.bigInt(-edge, edge - 1n), fc.bigInt(-9n, 9n), fc.constantFrom(-edge, edge - 1n, -1n))
    .map((value): Term => ({
      source: `0x${BigInt.asUintN(bits, value).toString(16)}${bits === 64 ? 'L' : ''}`,
      bits,
      value,
    }));
};

const { term } = fc.letrec<{ term: Term }>((tie) => ({
  term: fc.oneof(
    { maxDepth: 4 },
    number(32),
    number(64),
    tie('term').map(({ source, bits, value }) => ({
      source: `(-${source})`,
      bits,
      value: value === null ? null : BigInt.asIntN(bits, -value),
    })),
    {
      weight: 5,
      arbitrary: fc
        .tuple(tie('term'), fc.constantFrom(...Object.keys(OPERATORS)), tie('term'))
        .map(([a, operator, b]) => {
          const bits = Math.max(a.bits, b.bits) as 32 | 64;
          const exact = a.value === null || b.value === null ? null : OPERATORS[operator](a.value, b.value);
          return {
            source: `(${a.source} ${operator} ${b.source})`,
            bits,
            value: exact === null ? null : BigInt.asIntN(bits, exact),
          };
        }),
    },
  ),
}));

test.each([
  ['by static type', (source: string) => source],
  // Each number is held as a Number, so its kind is found at run time.
  ['by run-time kind', (source: string) => source.replace(/0x\w+/g, 'call number($&)')],
])('int and long arithmetic %s agrees with a BigInt model', async (_name, rewrite) => {
  const others = { number: '<% template number(Number n) n' };
  await fc.assert(
    fc.asyncProperty(term, async ({ source, value }) => {
      const result = await runner.render(`;${rewrite(source)}`, { others }).catch((fault) => fault.message);
      expect(result).toBe(value === null ? 'division by zero' : String(value));
    }),
    { seed: 20_000_716, numRuns: 400 },
  );
});

test('a double prints the same by the fast path as by the general one', async () => {
  const { render } = runner.load("d = Double.parseDouble(s); d '|' String.valueOf(d)");
  const doubles = fc.oneof(
    fc.double(),
    fc.integer({ min: -1e3, max: 2e9 }).map((n) => n / 100),
  );
  await fc.assert(
    fc.asyncProperty(doubles, async (value) => {
      const [fast, general] = (await render(String(value))).split('|');
      expect(fast).toBe(general);
    }),
    { seed: 1, numRuns: 2_000 },
  );
});
