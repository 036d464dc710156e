import { CATALOGUE, formatDiagnostic } from '@samovar/compiler';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { diagnosticReference } from '../../../tools/diagnostic-reference';
import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const examples = Object.entries(CATALOGUE).flatMap(([code, { example }]) =>
  example ? [[code, example]] : [],
);

test.each(examples)('the example of %s earns it, and nothing else', (code, example) => {
  const source = example.startsWith('<%') ? example : `<% template page(String s, int n) ${example}`;
  expect(runner.diagnose(source).map((each) => each.code)).toEqual([code]);
});

test('docs/diagnostics.md is current (if not: npm run build && node tools/diagnostic-reference.js)', () => {
  expect(readFileSync(path.join(__dirname, '../../../docs/diagnostics.md'), 'utf8')).toBe(
    diagnosticReference(),
  );
});

test('every error of a file is reported once, syntax errors first', () => {
  const source = [
    '',
    'a = missing + 1',
    'b = #(1, 2,)',
    'a + b.anything',
    'if (s == ) { c = 1 } else { d = 2 + }',
    "findPlayer('Bo').age",
    'foreach (i in 1..2) { a = 0.5; nothing(i) }',
  ].join('\n');
  expect(runner.diagnose(source).map(({ line, code }) => `${line} ${code}`)).toEqual([
    '3 unexpected-token',
    '5 unexpected-token',
    '5 unexpected-token',
    '2 unknown-variable',
    '6 unknown-member',
    '7 unknown-function',
  ]);
});

test("a callee's error is not repeated in its callers, but stops them from shipping", () => {
  const { diagnostics, failed } = runner.compile('call part() + 1', {
    others: { part: '<% template part() nothing', other: '<% template other() 1' },
  });
  expect(diagnostics.map(({ file }) => file)).toEqual(['part.tea']);
  expect([...failed].sort()).toEqual(['page', 'part']);
});

test.each([
  ["title = 'a'; titel", 'Did you mean `title`?'],
  ["findPlayer('Bo').nickName", 'Did you mean `nickname`?'],
  ["findPlayer('Bo').shuot(1)", 'Did you mean `shout`?'],
  ["findPlayr('Bo')", 'Did you mean `findPlayer`?'],
  ['call parts.haeder()', 'Did you mean `parts.header`?'],
  ['Position.KEEPR', 'Did you mean `KEEPER`?'],
  ['Leage.getTeam()', 'Did you mean `League`?'],
  ['define Playr p', 'Did you mean `Player`?'],
  ["half('1')", 'double League.half(double value)'],
  ['s && s', 'Write `and`.'],
  ['!s', 'Write `not`.'],
  ["'a' + s", 'write `&`'],
  ['%><%= s %>', 'Write `<% value %>`'],
  ['define java.io.File f', '`java.io.File` is a Java class that Samovar does not provide'],
  ['java.lang.Runtime.getRuntime()', '`java.lang.Runtime` is a Java class'],
  ['s.getClass()', 'the part of Java that Samovar provides'],
  ['s.intern()', 'the part of Java that Samovar provides'],
  ['strong(s)', '`strong` is deprecated. Use `bold`.'],
])('%s is met with: %s', (source, help) => {
  const diagnostics = runner.diagnose(source, { others: { 'parts.header': '<% template header()' } });
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining(help) }]);
});

test('the span is underlined in an excerpt', () => {
  const source = "<% template page() %>\r\n\t<p><% findPlayer('Bo').agee %></p>";
  expect(formatDiagnostic(runner.diagnose(source)[0], source)).toBe(
    [
      'page.tea:2:25: error: `Player` has no property `agee`. [unknown-member]',
      " 2 | \t<p><% findPlayer('Bo').agee %></p>",
      '   | \t                       ^^^^',
    ].join('\n'),
  );
});

test('columns count the source as it is written, escapes and all', () => {
  expect(runner.diagnose("<% template page() '\\u00e9' oops")).toMatchObject([{ column: 29, endColumn: 33 }]);
});
