import { Abort } from '@samovar/runtime';
import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let tea: TemplateRunner;
beforeAll(async () => {
  tea = await openTemplateRunner();
});
afterEach(() => jest.restoreAllMocks());

// A block that prints a random long shows how often it ran.
const distinct = (pages: string[]) => new Set(pages).size;

describe('cache', () => {
  test.each(['', "later('', 1)"])('runs a block once for each key [%s]', async (wait) => {
    const { render } = tea.load(`'[' cache(s, 60) { ${wait} nextLong() } ']'`);
    const first = await render('a');
    expect(first).toMatch(/^\[-?\d+]$/);
    expect(await render('a')).toBe(first);
    expect(distinct([first, await render('b'), await render(null), await render('null')])).toBe(4);
  });

  test('runs it again once the time is up', async () => {
    const { render } = tea.load("cache('k', 60) { nextLong() }");
    const first = await render();
    const now = performance.now();
    const clock = jest.spyOn(performance, 'now').mockReturnValue(now + 50_000);
    expect(await render()).toBe(first);
    clock.mockReturnValue(now + 61_000);
    expect(await render()).not.toBe(first);
  });

  test('keeps nothing with a time of 0', async () => {
    const { render } = tea.load("cache('k', 0) { nextLong() }");
    expect(await render()).not.toBe(await render());
  });

  test('keeps blocks apart', async () => {
    expect(await tea.render("cache('k', 60) { 'a' } cache('k', 60) { 'b' }")).toBe('ab');
  });

  test('keeps apart keys that would print alike', async () => {
    const keys = "#(#('a, b'), #('a', 'b'), '[a, b]', 1.2, 1.4, dateAt(1), dateAt(2))";
    const source = `numberFormat('0') n = 0 foreach (key in ${keys}) { n = n + 1 cache(key, 60) { n } }`;
    expect(await tea.render(source)).toBe('1234567');
  });

  test('refuses a key that has no text', async () => {
    await expect(tea.render("cache(named('a'), 60) { 'x' }")).rejects.toThrow('cache key');
  });

  test('starts empty in a new release, even if only a callee changed', async () => {
    const source = "cache('k', 60) { call part() }";
    expect(await tea.render(source, { others: { part: '<% template part() %>old' } })).toBe('old');
    expect(await tea.render(source, { others: { part: '<% template part() %>new' } })).toBe('new');
  });

  test('escapes what it kept for each place where it is printed', async () => {
    const others = { part: "<% template part(String s) cache('k', 60) { s }" };
    const { render } = tea.load(`%><p><% call part(s) %></p><a href="/?q=<% call part(s) %>">`, { others });
    const page = '<p>&lt;a&amp;b</p><a href="/?q=%3Ca%26b">';
    expect([await render('<a&b'), await render('other')]).toEqual([page, page]);
  });

  test('drops the least recently used when it is full', async () => {
    const small = await openTemplateRunner({ fragmentCacheBytes: 30_000 });
    const { render } = small.load("cache(s, 60) { nextLong() ' '.repeat(5000) }");
    const [a, b] = [await render('a'), await render('b')];
    expect(await render('a')).toBe(a);
    await render('c');
    expect(await render('a')).toBe(a);
    expect(await render('b')).not.toBe(b);
  });

  test('does not keep a block that failed or was redirected', async () => {
    const { render } = tea.load(
      "cache('k', 60) { 'a' if (s == 'fail') { fail(s) } if (s == 'go') { swallow() { redirect() } } 'b' s }",
    );
    await expect(render('fail')).rejects.toThrow('fail');
    await expect(render('go')).rejects.toBeInstanceOf(Abort);
    expect(await render('c')).toBe('abc');
  });

  describe('with requests that miss together', () => {
    test('runs the block once', async () => {
      const { render } = tea.load("cache('k', 60) { later('', 5) nextLong() }");
      expect(distinct(await Promise.all(Array.from({ length: 20 }, () => render())))).toBe(1);
    });

    test('runs a shared inner block once', async () => {
      const { render } = tea.load("cache(s, 60) { cache('shared', 60) { later('', 5) nextLong() } }");
      expect(distinct(await Promise.all(['a', 'b', 'c'].map((s) => render(s))))).toBe(1);
    });

    test('lets one other take over when the first fails', async () => {
      const { render } = tea.load("cache('k', 60) { later('', 5) if (s == 'bad') { fail(s) } nextLong() }");
      const failing = expect(render('bad')).rejects.toThrow('bad');
      expect(distinct(await Promise.all([render(), render(), render()]))).toBe(1);
      await failing;
    });

    test('gives each its own failure when all fail', async () => {
      const { render } = tea.load("cache('k', 60) { failLater(s) }");
      const messages = ['a', 'b', 'c', 'd', 'e'];
      const results = await Promise.all(messages.map((s) => render(s).catch((fault) => fault.message)));
      expect(results).toEqual(messages);
    });

    test('recovers from a first render that never ends', async () => {
      const { render } = tea.load("cache('k', 60) { if (s == 'stuck') { never() } 'done' }", {
        limits: { wallMillis: 300 },
      });
      await expect(render('stuck')).rejects.toMatchObject({ limit: 'time' });
      expect(await render()).toBe('done');
    });

    const nest =
      '<% template nest(String keys) cache(keys[0], 60) { later(keys[0], 5) if (keys.length > 1) { call nest(substring(keys, 1)) } }';

    test('does not wait for itself', async () => {
      expect(await tea.render("call nest('aaa')", { others: { nest } })).toBe('aaa');
    });

    test('does not deadlock when blocks nest in opposite orders', async () => {
      const { render } = tea.load('call nest(s)', { others: { nest } });
      const pages = await Promise.all(['ab', 'bc', 'ca'].map((s) => render(s)));
      expect(pages).toEqual(['abca', 'bca', 'ca']);
    });
  });
});

describe('the object cache', () => {
  test('is shared between requests and releases', async () => {
    await tea.render("putCachedObject('goals', getGoals())");
    expect(await tea.render("getCachedObject('goals')")).toBe('{Ada=12, Zoë=0, Bo=3}');
  });

  test('keeps a limited count', async () => {
    const small = await openTemplateRunner({ objectCacheEntries: 2 });
    const source = 'foreach (i in 1..3) { putCachedObject(i, i) } foreach (i in 1..3) { getCachedObject(i) }';
    expect(await small.render(source)).toBe('null23');
  });

  test('keeps a limited size', async () => {
    const source =
      "big = Arrays.asList('a'.repeat(10000000)) foreach (i in 1..4) { putCachedObject('big' & i, big) } " +
      "foreach (i in 1..4) { (getCachedObject('big' & i) == null ? '-' : '+') ; }";
    expect(await tea.render(source)).toBe('-+++');
  });
});
