import { highlight } from '@samovar/compiler';
import { Fault, loadTemplate } from '@samovar/runtime';
import fc from 'fast-check';
import { readCases } from './cases';
import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const RUNS = Number(process.env.MUTATION_RUNS ?? 1_500);

const sources = readCases('language', 'library')
  .filter(({ files }) => !files)
  .map(({ source }) =>
    highlight(source.replace(/template main\([^)]*\)/, 'template page(String s)')).map(({ text }) => text),
  );
const pieces = [...new Set(sources.flat())];

const mutation = fc.record({
  at: fc.nat(),
  remove: fc.nat(3),
  insert: fc.array(
    fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom(...pieces) },
      fc.string({ unit: 'binary', maxLength: 2 }),
    ),
    { maxLength: 2 },
  ),
});

const mutated = fc
  .tuple(fc.nat(), fc.option(fc.nat()), fc.array(mutation, { maxLength: 2 }))
  .map(([first, second, mutations]) => {
    // Joining two bodies that use the same names gives programs that are odd, yet often compile.
    const other = second === null ? [] : sources[second % sources.length];
    const parts = [...sources[first % sources.length], ';', ...other.slice(other.indexOf(')') + 1)];
    for (const { at, remove, insert } of mutations) parts.splice(at % parts.length, remove, ...insert);
    return `<%${parts.join('').replace(/^<%/, '')}`;
  });

test('a mutated source gives diagnostics or sound code, and never crashes the compiler', async () => {
  let compiled = 0;
  await fc.assert(
    fc.asyncProperty(fc.noBias(mutated), fc.boolean(), async (source, guardian) => {
      const { templates, diagnostics, failed } = runner.compile(source, { guardian });
      expect(failed.has('page')).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      expect(
        highlight(source)
          .map(({ text }) => text)
          .join(''),
      ).toBe(source.replace(/\r\n?/g, '\n'));
      if (failed.has('page')) return;
      compiled++;
      loadTemplate('page', templates.get('page')!.code!);
      const failure = await runner
        .render(source, { guardian, s: 'x', limits: { cpuMillis: 50 } })
        .catch((thrown) => thrown);
      if (typeof failure === 'string') return;
      expect(failure).toBeInstanceOf(Fault);
      // JavaScript's own complaints would mean that the checker let something ill-typed through.
      expect(failure.cause?.name ?? '').not.toMatch(/TypeError|ReferenceError/);
    }),
    { seed: 7_039, numRuns: RUNS },
  );
  expect(compiled).toBeGreaterThan(RUNS / 10);
}, 600_000);

test.each([
  ['parentheses', `${'('.repeat(50_000)}1${')'.repeat(50_000)}`],
  ['blocks', 'if (s) {'.repeat(20_000)],
  ['call blocks', 'repeat(1) {'.repeat(20_000)],
  ['a sum', `1${' + 1'.repeat(50_000)}`],
  ['a chain of steps', `s${'?.trim()'.repeat(20_000)}`],
  ['negations', `${'not '.repeat(50_000)}s`],
  ['else if', `if (s) { }${' else if (s) { }'.repeat(20_000)}`],
  ['ternaries', `${'s ? 1 : '.repeat(20_000)}2`],
  ['type arguments', `define ${'List<'.repeat(20_000)}String${'>'.repeat(20_000)} l`],
  ['array dimensions', `define String${'[]'.repeat(50_000)} a`],
  ['variables', Array.from({ length: 20_000 }, (_, i) => `v${i} = 1`).join(' ')],
  ['characters', `%>${'x'.repeat(5_000_000)}`],
])('too many %s are refused', (_name, source) => {
  expect(runner.diagnose(source).map(({ code }) => code)).toContain('too-complex');
});

test.each([
  [
    'promoting loops',
    `n = 0; ${Array.from({ length: 40 }, (_, i) => `v${i} = 0; foreach (i${i} in 1..1) { v${i} = 0.5; n = v${i};`).join(' ')} ${'}'.repeat(40)} n`,
    '0.5',
  ],
  ['else if', `if (false) { }${' else if (false) { }'.repeat(250)} else { 'last' }`, 'last'],
  ['steps', `' a '${'?.trim()'.repeat(100)}`, 'a'],
  ['parts of a string', `x = ''${' & 1'.repeat(20_000)}; x.length`, '20000'],
  ['results passed on', `x = 'a'; ${'x = call same(x) '.repeat(5_000)} x`, 'a'],
  ['nested array types', `a = 1; ${'a = #(a) '.repeat(5_000)} a.length`, '1'],
])('a great many %s still compile and run', async (_name, source, expected) => {
  expect(await runner.render(source, { others: { same: '<% template same(String t) t' } })).toBe(expected);
});

test('a file of nothing but errors gets a bounded report', () => {
  expect(runner.diagnose('= {'.repeat(20_000)).length).toBeLessThanOrEqual(100);
});

test('a chain of 5,000 templates compiles', () => {
  const others = Object.fromEntries(
    Array.from({ length: 5_000 }, (_, i) => [`t${i}`, `<% template t${i}() ${i ? `call t${i - 1}()` : '1'}`]),
  );
  const { templates, diagnostics } = runner.compile('call t4999() / 2', { others, escape: 'none' });
  expect(diagnostics).toEqual([]);
  expect(templates.get('page')!.signature.returns).toEqual({ kind: 'primitive', name: 'int' });
});
