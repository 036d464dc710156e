import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let tea: TemplateRunner;
beforeAll(async () => {
  tea = await openTemplateRunner();
});

const others = {
  card: "<% template card(String title, String size = 'md', double price = title.length) '[' title ' ' size ' ' price ']'",
  pair: "<% template pair(String a, String b) a '+' b",
  grown: "<% template grown(String a, String b, String c = '!') a '+' b c",
  say: '<% template say(String text) text; text',
  tag: "<% template tag(String text, String name = 'div') '<' name ' title=\"' text '\">'",
  layout:
    "<% template layout(Substitution head = null, Substitution side = { 'none' }) { ... } head ?: '-' '|' ... '|' side",
  outer: '<% template outer(Substitution head) call layout(side: head) { head }',
  places: "<% template places(Substitution part) '<a href=\"/?q=' part '\">' part '</a>'",
  bare: "<% template bare(Substitution part = null) '<p ' part '>'",
  last: '<% template last(Substitution part) part',
  waits: "<% template waits(Substitution part = { later('late', 0) }) '(' part ')'",
};
const options = { others, private: ['tag'], s: 'a&b c' };
const errorsOf = (source: string) =>
  tea
    .diagnose(source, options)
    .filter(({ severity }) => severity === 'error')
    .map(({ code, message }) => `${code}: ${message}`);

describe('defaults and names', () => {
  test.each([
    ["call card('Tea')", '[Tea md 3.0]'],
    ["call card('Tea', price: 1)", '[Tea md 1.0]'],
    ["call card('Tea', null)", '[Tea null 3.0]'],
    ["title = 'T' call card(title: title)", '[T md 1.0]'],
    ["call pair(b: call say('1'), a: call say('2'))", '122+1'],
    ["a = 'x' b = 'y' call pair(b: a, a: b)", 'y+x'],
    ["a = 'x' call pair(a: 'y')", 'x+y'],
    ["a = 'x' call grown(a: 'y')", 'x+y!'],
    ["call pair(s == null ? s : 'x', 'y')", 'x+y'],
    ["call tag(s) call tag(s, name: 'p')", '<div title="a&amp;b c"><p title="a&amp;b c">'],
  ])('%s', async (source, body) => expect(await tea.render(source, options)).toBe(body));

  test.each([
    ["call card('a', sise: 'b')", 'has no parameter `sise`. Did you mean `size`?'],
    ["call card('a', title: 'b')", 'is given `title` twice'],
    ["call card(size: 'a', 'b')", 'needs a name for this argument'],
    ['call card()', 'needs an argument for `title`'],
    ["call card('a', 'b', 1, 2)", 'takes at most 3 arguments, not 4'],
    ["call card('a', price: 'b')", 'needs `double` for `price`, not `String`'],
    ['call tag(s, s)', 'unsafe-data'],
    ["<% template page(int n = 'x')", 'The default of `n` must be `int`, not `String`'],
    ['<% template page(int a = b, int b = 1)', 'unknown-variable'],
  ])('%s is refused', (source, message) => {
    expect(errorsOf(source)).toEqual([expect.stringContaining(message)]);
  });
});

describe('named blocks', () => {
  test.each([
    ["call layout() { 'b' }", '-|b|none'],
    ["call layout(side: null, head: { 'h' }) { 'b' }", 'h|b|'],
    ['n = 0 call outer({ n = n + 0.5 n }) n', '-|0.5|1.01.0'],
    ["call outer({ later('x', 0) })", '-|x|x'],
    ["call layout(head: { later('h', 0) }, side: { 's' }) { 'b' }", 'h|b|s'],
    ['call places({ s })', '<a href="/?q=a%26b%20c">a&amp;b c</a>'],
    ["call bare() call bare({ 'hidden' })", '<p ><p hidden>'],
    ["call last({ 'x' }) 'y'", 'xy'],
    ["call waits() call waits({ 'soon' })", '(late)(soon)'],
  ])('%s', async (source, body) => expect(await tea.render(source, options)).toBe(body));

  test.each([
    'kept = head',
    "head = 'x'",
    "'a' & head;",
    "putCachedObject('k', head)",
    'head.toString()',
    "x = ##('k': head)",
    "x = head ?: 'y'",
    'foreach (head in 1..2) { }',
    'capture() { kept = head }',
  ])('%s would let the block escape', (use) => {
    expect(errorsOf(`<% template page(Substitution head) ${use}`)[0]).toMatch(/^block-as-value/);
  });

  test.each([
    ["call last('x')", 'needs a block, `{ ... }`, for `part`, not `String`'],
    ["call say({ 'x' })", 'needs `String` for `text`, not a block'],
    ['call bare({ s })', 'unsafe-data'],
    ['foreach (i in 1..2) { call last({ break }) }', 'misplaced-jump'],
  ])('%s is refused', (source, message) => {
    expect(errorsOf(source)).toEqual([expect.stringContaining(message)]);
  });
});

describe('loops with two variables', () => {
  test.each([
    ["foreach (i, x in #('a', 'b') reverse) { i x }", '1b0a'],
    ['foreach (i, n in 5L..6) { i n }', '0516'],
    ["foreach (k as String, v in ##('ab': 1, 'c': 2.5) reverse) { k.length v }", '12.521.0'],
    ['define Map m foreach (k, v in m) { k v }', ''],
    ["foreach (i, x in #('a', 'b', 'c')) { if (i == 1) { continue } i x }", '0a2c'],
  ])('%s', async (source, body) => expect(await tea.render(source)).toBe(body));

  test.each(['foreach (i, i in #(1)) { }', 'foreach (i, x in #(1)) { i = 2 }'])('%s is refused', (source) => {
    expect(errorsOf(source)).toEqual([expect.stringMatching(/^loop-variable/)]);
  });
});

test('only a template that needs more of a server requires a feature', () => {
  const { templates } = tea.compile('foreach (k, v in ##(1: 2)) { call pair(b: k, a: v) }', options);
  const featuresOf = (name: string) =>
    templates.get(name)!.requires.filter((line) => line.startsWith('feature'));

  expect(featuresOf('page')).toEqual([]);
  expect(featuresOf('card')).toEqual(['feature default parameters']);
  expect(featuresOf('last')).toEqual(['feature block parameters']);
});
