import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

// Where TeaTrove crashes or gives a wrong result, the conformance cases have nothing recorded.

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const FACTORIAL = '<% template fact(int n) n <= 1 ? 1L : n * call fact(n - 1)';

test.each<[string, string, string, Record<string, string>?]>([
  [
    'a recursive template returns its inferred type',
    'call fact(20) + 1',
    '2432902008176640001',
    { fact: FACTORIAL },
  ],
  [
    'a recursive template may end in text',
    'call down(2)',
    '21!!!',
    { down: '<% template down(int n) if (n) { n call down(n - 1) } %>!' },
  ],
  [
    'mutual recursion infers both types',
    "call even(4) and not call even(3) ? 'yes' : 'no'",
    'yes',
    {
      even: '<% template even(int n) n == 0 or call odd(n - 1)',
      odd: '<% template odd(int n) n == 0 ? false : call even(n - 1)',
    },
  ],
  [
    'a recursive result widens',
    'call halves(2)',
    '2.0',
    { halves: '<% template halves(int n) n == 0 ? 1 : call halves(n - 1) + 0.5' },
  ],
  [
    'templates that end in calls to each other return nothing',
    "call a(1) '.'",
    '10.',
    { a: '<% template a(int n) n call b(n)', b: '<% template b(int n) if (n) { call a(0) }' },
  ],
  ['a literal 0 on the left', "n = 0; 0 <= n '|' 0 < n", 'true|false'],
  ['not gives a boolean', "x = not 'a'; y = not 0; x '|' y", 'false|true'],
  [
    'and and or take any operand',
    "t = 'x'; (true and t) '|' (t or false); if (t) { } else { 'no' }",
    'true|true',
  ],
  ['null is never an instance', 'x = noString(); x isa String', 'false'],
  [
    'narrowing follows logic',
    "x = anyValue('string'); t = false; if (t and not (x isa Player)) { 'a' } else { 'b' } if (not (x isa String) or t) { } else { x.length }",
    'b4',
  ],
  ['as applies to an existing variable', "x = 1; x = anyValue('string') as String; x.length", '4'],
  ['a declared supertype boxes', "define Object o = 1; define Number n = 2.0; o '|' n / 4", '1|0.5'],
  ['a box takes null', 'define Integer n = 1; n = null; n', 'null'],
  [
    'a loop body sees the promoted type',
    "prev = null; foreach (p in getPlayers()) { if (prev) { prev.name ' ' } prev = p }",
    'Ada Zoë ',
  ],
  [
    'promotion repeats until it is stable',
    "a = 1; b = 1; foreach (i in 1..2) { b = a; a = 0.5; b ' ' }",
    '1.0 0.5 ',
  ],
  [
    'a null map or set is skipped',
    "define Map m; define Set t; foreach (k in m) { k } foreach (k in t reverse) { k } '.'",
    '.',
  ],
  ['a constant range beyond int', 'foreach (i in 2147483647..2147483648) { i }', '21474836472147483648'],
  ['a range that ends at the largest int', 'foreach (i in 2147483647..2147483647) { i }', '2147483647'],
  ['a reused variable keeps the last value', 'i = 0; foreach (i in 1..3) { } i', '3'],
  [
    'static fields convert',
    "t = 'a' & Math.PI; t '|' Integer.MAX_VALUE + 1L '|' Position.KEEPER == 'KEEPER'",
    'a3.141592653589793|2147483648|true',
  ],
  [
    'methods on primitives',
    "n = 5; d = 2.0; n.toString() '|' d.toString() '|' 'ab'.charAt(1) '|' d.intValue()",
    '5|2.0|b|2',
  ],
  ['safe steps', "t = noString(); t?[0] '|' 'ab'?[0]; define List l; l?.clear()", 'null|a'],
  ['negating a Number', "define Number n = 2.0; define Number m = 2; -n '|'; -m", '-2.0|-2'],
  [
    'a spread to long or double',
    "getPlayers()*.average '|' getPlayers()*.born*.time[0]",
    '[0.5, 2.0, 1.25]|631152000000',
  ],
  ['indexing what a lookup gave', "##('a': #(1, 2))['a'][1] '|' getPlayers().subList(1, 3)[0]", '2|Zoë #1'],
  [
    'nested type arguments',
    "define Map<String, List<String>> m = ##('k': findPlayer('Ada').tags); m['k'][0].length",
    '4',
  ],
  ['varargs after fixed parameters', "String.join('-', 'a', 'b')", 'a-b'],
  ['<=> of constants', "10 <=> 9.0 '|' 'a' <=> null", '1|1'],
  [
    'boxes compare as primitives',
    "z = 0.0; define Double n = z / z; define Double m = -z; n == n '|' m == 0.0 '|' n > 1",
    'false|true|false',
  ],
  ['sixteen hex digits', '0xFFFFFFFFFFFFFFFF', '-1'],
  ['the shortest digits', '2e23', '2.0E23'],
])('%s', async (_name, source, expected, others = {}) => {
  expect(await runner.render(source, { others })).toBe(expected);
});

test.each([
  ["foreach (c in 'abc') { c }", 'not-iterable'],
  ['foreach (c in 3) { c }', 'not-iterable'],
  ['foreach (i in 1..2) { repeat(1) { break } }', 'misplaced-jump'],
  ['total(#(1, 2), 3)', 'no-matching-overload'],
  ["findLast(#('a'), 'a')", 'no-matching-overload'],
])('%s does not compile', (source, code) => {
  expect(runner.diagnose(source).map((each) => each.code)).toEqual([code]);
});

test('a string left open is reported on its own line', () => {
  expect(runner.diagnose("\nx = 'open\n'next'")).toMatchObject([{ code: 'unterminated-string', line: 2 }]);
});

test.each([
  ['a byte-order mark', '\ufeff<% template page() %>a\nb'],
  ['blank lines before the declaration', '\n  \n<% import league %>\n<% template page() %>a\nb'],
  ['CRLF', '<% template page() %>a\r\nb\r\n'],
])('%s changes nothing', async (_name, source) => {
  expect(await runner.render(source)).toBe('a\nb');
});
