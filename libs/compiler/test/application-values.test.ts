import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

test.each([
  [
    'a plain number prints as its author expects',
    "ratio(6, 2) '|' ratio(1, 4) '|' ratio(3e9, 1)",
    '3|0.25|3000000000',
  ],
  [
    'a plain number divides as a real',
    "ratio(6, 2) / 2 '|' ratio(6, 2) + 1 '|' ratio(6, 2) * 1.0",
    '1.5|4|3.0',
  ],
  [
    'a plain number suits any conversion of format',
    "n = ratio(6, 2); String.format('%.2f %<d %<s %,d %.1f', n, ratio(6e9, 2), parsed('4'))",
    '3.00 3 3 3,000,000,000 4.0',
  ],
  [
    'a plain number stays one through abs, min and max',
    "n = ratio(-6, 2); abs(n) '|' min(n, 0) '|' Math.max(n, 1L) '|' max(n, 2, 1) '|' max(n, 1.0)",
    '3|-3|1|2|1.0',
  ],
  ['a plain number can be declared', "n = parsed('3') as number; n / 2 '|' n", '1.5|3'],
  ['a plain number is a Double', 'n = s ? null : ratio(6, 2); if (n isa Double) { n }', '3'],
  [
    'a list that stands for an array is changed in place',
    "l = getPlayers(); sortArray(l, 'name', true); t = l*.name; sort(t, false, true); l t",
    '[Zoë #1, Bo #4, Ada #10][Ada, Bo, Zoë]',
  ],
  [
    'doubles in a list stay doubles',
    "prices() '|' prices()[0] / 2 '|' prices().contains(3.0)",
    '[3.0, 1.5]|1.5|true',
  ],
  [
    'a record is a map, and enums have names',
    "sizes() '|' sizes()['mug'][1].ordinal()",
    '{mug=[SMALL, LARGE]}|1',
  ],
  ['a record has no inherited keys', "sizes()['constructor']", 'null'],
  [
    "a record's keys may be an enum or numbers",
    "grams()[Size.LARGE] grams() '|' shelves()[1] foreach (n in shelves()) { n + 1 }",
    '500{LARGE=500}|top2',
  ],
  ['type arguments flow through a bean', "page().first '|' page().items", '1.0|[1.0, 2.5]'],
  ['isTrue decides a condition', "(basket(0) ? 'T' : 'F') (basket(2) ? 'T' : 'F')", 'FT'],
  ['get makes a bean indexable', "basket(2)['k']", 'k:2'],
  ['a list is accepted for an array', "join(prices(), ' ') '|' total(getPlayers()*.number)", '3.0 1.5|15'],
  [
    'a list fits a declared array',
    "define double[] p = prices(); all = getPlayers() as Object[]; p[0] / 2 '|' all[0] '|' all.length",
    '1.5|Ada #10|3',
  ],
  [
    'an interface is tested by its properties',
    "x = named('a') as Object; if (x isa Named) { x.name } x isa Credentials",
    'afalse',
  ],
  [
    'an application gets plain values',
    "inspect(#(1.0, 'a', Size.LARGE), ##('k': Size.LARGE), #(1, 2.5))",
    '[[1,"a",1],{"k":1},[1,2.5]]',
  ],
  ['an application gets strings, never markup', "x = '<b>' & 1; inspect(x)", '["<b>1",null,null]'],
])('%s', async (_name, source, expected) => {
  expect(await runner.render(source, { escape: 'none' })).toBe(expected);
});
