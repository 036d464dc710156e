import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

// Rules of the language, and combinations of them, that no conformance case exercises.

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const others = {
  twice: "<% template twice() { ... } '[' ... '|' ... ']'",
  nest: "<% template nest(int n) { ... } if (n == 0) { ... } else { call nest(n - 1) { '(' ... ')' } }",
};

test.each([
  ['a = 7; if (false) { a = 2L } else if (false) { a = 0.5 } a / 2', '3.5'],
  ['a = 1; foreach (i in 1..2) { a = 0.5; if (i == 1) { break } a = 2 } a', '0.5'],
  ['a = 1; call twice() { a = a + 0.5; a } a', '[1.5|2.0]2.0'],
  ["call nest(2) { 'x' }", '((x))'],
  ['i = 0.5; foreach (i in 1..2) { i } i', '122.0'],
  ['define Number n = 1; foreach (i in 1..2) { if (n isa Double) { break } } n', '1'],
  ['define Number n = 1.5; foreach (i in 1..2) { if (n isa Double) { n = n * 2; continue } } n', '6.0'],
  ["x = anyValue('string'); if (x isa String) { foreach (i in 1..2) { continue } x.length } x", '4text'],
  ["x = anyValue('captain'); if (x isa Captain and x isa Player) { x.since }", '2019'],
  ['ps = getPlayers(); if (ps isa List) { ps[0].name }', 'Ada'],
  ['a = 10 as Object; b = 9 as Object; a <=> b', '-8'],
  ['true <=> false', '1'],
  ['l = getPlayers(); foreach (p in l) { ok = add(l, p); break } l.length', '4'],
  ['define List<String> l = Arrays.asList(1, 2); foreach (n as int in l) { n + 1 }', '23'],
  ['foreach (e as Map$Entry in getGoals().entrySet()) { e.value }', '1203'],
  ["foreach (e as Exception in catchThrowables() { fail('no') }) { e.message }", 'no'],
  ["p = findPlayer('x'); p?.average p?.shout(fail('x').length) p?.born?.time", '0.0null0'],
  ["16777217 == 16777216f ' ' Integer.MIN_VALUE / -1 ' ' 1.0 / (0 * -1)", 'true -2147483648 Infinity'],
  ["Locale.CANADA_FRENCH.displayName '|' Locale.ROOT.displayName", 'French (Canada)|'],
])('%s', async (source, expected) => {
  expect(await runner.render(source, { others })).toBe(expected);
});

test.each([
  ['l = getPlayers(); foreach (p in l) { if (not p.active) { ok = add(l, p) } }', 'changed while foreach'],
  ["put(##('a': -1), 'b', 2)", 'only constants'],
  ['foreach (n as Integer in getColours()) { n }', 'cannot cast String to Integer'],
  ["String.format('%.2f', 3)", '%f cannot format a value of type Integer'],
  ["String.format('%f', #(3))", '%f cannot format a value of type Integer'],
  ["String.format('%d', 3.0)", '%d cannot format a value of type Double'],
  ["String.format('%d', ratio(1, 2))", '%d cannot format a value of type Double'],
])('%s faults', async (source, message) => {
  expect((await runner.fault(source)).message).toContain(message);
});

test('a chain over several lines fails on the line of the step that does', async () => {
  const fault = await runner.fault("findPlayer('Bo')\n.team\n.name");
  expect(fault.frames).toEqual([{ template: 'page', line: 2 }]);
});

test("a stack holds the application's frames and the template's, and none of the runtime's", async () => {
  const { stack } = await runner.fault("failLater('no')");
  expect(stack!.split('\n')).toEqual([
    'Fault: no',
    expect.stringContaining('lab.ts'),
    '    at page (page.tea:1)',
  ]);
});

test('a long stack still ends in the page', async () => {
  const { stack } = await runner.fault('call nest(2000) { }', { others });
  expect(stack).toMatch(/\.\.\. \d+ more\n {4}at page \(page.tea:1\)$/);
});

test.each([
  ['while (s) { }', 'The only loop is `foreach'],
  ['for (p in getPlayers()) { }', '`foreach (x in items)`'],
  ['foreach (Player p in getPlayers()) { }', '`foreach (x as Type in items)`'],
  ['if (s) { } elseif (s) { }', 'Write `else if`'],
  ['return 1', 'returns its last expression'],
  ["String t = 'a'", '`define String x`'],
  ['x = [1, 2]', '`#(1, 2)`'],
  ['s.size()', 'Write `.length`'],
  ['getPlayers().name', '`*.name`'],
  ['%>Change: <% -1 %>', '`(-n)`'],
])('a habit from another language is met with a hint: %s', (source, hint) => {
  expect(runner.diagnose(source)[0]!.message).toContain(hint);
});
