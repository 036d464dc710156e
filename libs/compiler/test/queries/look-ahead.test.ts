import { compileSite, runSite } from './query-site';

const others = {
  box: "<% template box(String key) '[' read(key) ']'",
  chain: '<% template chain(String key) n = count(key) read(key & n)',
  dated: "<% template dated(int id) read('d' & id) dateFormat('y') createDate(0L)",
  layout: "<% template layout(Substitution side = null) { ... } touch(); read('top') side ... read('end')",
  name: "<% template name(String key) key & '!'",
  guard: '<% template guard(boolean ends) if (ends) { redirect() }',
  tree: '<% template tree(String key) foreach (k in keys(key)) { if (false) { call tree(k) } }',
};
const siteOf = (page: string) => ({ ...others, page: `<% template page() ${page}` });

/** The first argument of each query, with `|` wherever an answer arrived before the next one started. */
async function wavesOf(page: string, options = {}) {
  const { app } = await runSite(siteOf(page), options);
  const shown = app.waves.filter((wave) => wave.length > 0).map((wave) => wave.join(' '));
  return shown.join(' | ').replace(/\w+\(([^)]*)\)/g, '$1');
}

describe('queries start together', () => {
  test.each([
    ['in one expression', "read('a') & read('b')", 'a b'],
    ['as arguments', "call box(read('a') & read('b') ? 'c' : 'c') call box('d')", 'a b d | c'],
    ['through a layout', "call layout(side: { read('a') }) { read('b') } read('c')", 'top a b end c'],
    ['after a list', "foreach (s in stories('s')) { call box(s.id) s.author() }", 's | s1 s1 s2 s2'],
    ['for each element', "stories('s')*.author()", 's | s1 s2'],
    ['with a computed argument', "read('a') x = call name('b') read(toUpperCase(x))", 'a B!'],
    ['past a branch that is undecided', "if (read('a') == 'no') { read('z') } read('b')", 'a b'],
    ['past a call that turns out harmless', "read('a') call guard(false) read('b')", 'a b'],
    ['past an undecided recursion', "call tree('a') read('b')", 'a b'],
    ['past a change of format', 'foreach (i in 1..3) { call dated(i) }', 'd1 d2 d3'],
    ['past a synchronous query', "read('a') x = lookUp('k') read(x == 'no' ? 'z' : 'b')", 'a b'],
    [
      'past an undecided continue',
      "foreach (k in #('a', 'b')) { if (read(k) != 'no') { continue } read('z') }",
      'a b',
    ],
    ['into a capture', "read('a') x = capture() { read('b') } read('c')", 'a b c'],
    ['out of a fragment', "cache('k', 1) { read('a') read('b') } read('c')", 'a b c'],
    ['after an unmarked function in a branch', "if (true) { touch(); read('a') } read('b')", 'a b'],
    [
      'once for equal calls',
      "read('a') setLocale('fr', 'FR') read('a') summary(keys('k')) summary(keys('k')) read('a')",
      /^a k \| [xyz,]+$/,
    ],
  ])('%s', async (_title, page, waves) => expect(await wavesOf(page)).toMatch(exactly(waves)));

  test('and go on when their own answers arrive, while the page waits for an earlier one', async () => {
    const delayOf = (call: string) => (call === 'read(slow)' ? 50 : 1);
    const { app } = await runSite(siteOf("read('slow') call chain('a') call chain('b') touch()"), {
      delayOf,
    });
    expect(app.waves.flat()).toHaveLength(5);
    expect(app.waves.slice(1).flat()).toEqual([
      expect.stringMatching(/^read\(a\d/),
      expect.stringMatching(/^read\(b\d/),
    ]);
    expect(app.most).toBe(3);
  });

  test('up to the limit', async () => {
    const { app } = await runSite(siteOf("foreach (i in 1..40) { read('k' & i) }"), {
      limits: { queries: 5 },
    });
    expect([app.most, app.calls.length]).toEqual([5, 40]);
  });
});

describe('a query waits', () => {
  test.each([
    ['for an unmarked function', "read('a') touch() read('a')", 'a | a'],
    ['for one in an undecided branch', "if (read('a') == 'no') { touch() } read('b')", 'a | b'],
    ['for one in a callee', "call guard(read('a') == 'no') read('b')", 'a | b'],
    [
      'for a method that may change something',
      "foreach (s in stories('s')) { read(s.id) s.like() }",
      's | s1 | s2',
    ],
    ['for an undecided break', "foreach (k in #('a', 'b')) { if (read(k) == 'no') { break } }", 'a | b'],
    ['for the format of its argument', "read('a') numberFormat('00') read('' & 1)", 'a | 01'],
    [
      'for a fragment to be missed',
      "read('a') foreach (i in 1..2) { cache('k', 9) { read('c' & i) } }",
      'a | c1',
    ],
    ['for an argument that fails', "read('a') read('' & 1 / 0) read('b')", 'a'],
    ['for a failure on purpose', "read('a') throwTemplateException() read('b')", 'a'],
    [
      'for a block that may fail half way',
      "read('a') k = 'b' capture() { (1 / 0) k = 'z' } read(k)",
      'a | b',
    ],
  ])('%s', async (_title, page, waves) => expect(await wavesOf(page)).toBe(waves));

  test('for a call that the guardian may skip', async () => {
    const page = "read('a') k = 'b' x = call name('' & 1 / 0) read(x ?: k)";
    expect(await wavesOf(page, { guardian: true })).toBe('a | b');
  });
});

test('callers that share an answer do not see each other change it', async () => {
  const page = "a = stories('s') b = stories('s') a.clear() a.length b.length stories('s').length";
  expect((await runSite(siteOf(page))).page.body).toBe('022');
});

test('a failure shows in its own place, whichever query fails first', async () => {
  const delayOf = (call: string) => (call.includes('first') ? 9 : 0);
  const { page } = await runSite(siteOf("'x'\nbroken('first')\nbroken('second')"), { delayOf });
  expect(page).toMatchObject({ body: 'x', failure: ['no first', [{ template: 'page', line: 2 }]] });
});

test('nothing starts once the page has run out of time', async () => {
  const options = { limits: { wallMillis: 20, queries: 2 }, delayOf: () => 1 };
  const { page, app } = await runSite(siteOf("foreach (i in 1..10000000) { read('k' & i) }"), options);
  const { length } = app.calls;
  for (let turn = 0; turn < 10; turn++) await new Promise(setImmediate);
  expect([page.failure![0], app.calls.length]).toEqual([expect.stringContaining('took over 20 ms'), length]);
});

test('a template that reaches no query runs as it would on a site without any', () => {
  const sources = siteOf("foreach (i in 1..3) { call name('' & i) }");
  const [marked, unmarked] = [true, false].map((marked) => compileSite(sources, { marked }));

  expect(marked.get('page')!.code!.split('\nplan:')[0]).toBe(
    unmarked.get('page')!.code!.replace(/\n};$/, ''),
  );
  expect(marked.get('page')!.requires).not.toContain('feature queries');
  expect(marked.get('box')!.requires).toContain('feature queries');
});

function exactly(waves: string | RegExp) {
  return typeof waves === 'string' ? new RegExp(`^${waves.replaceAll('|', '\\|')}$`) : waves;
}
