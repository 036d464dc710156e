import { LimitBreach } from '@samovar/runtime';
import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

describe('a template reaches only what is declared', () => {
  test.each([
    's.constructor',
    's.__proto__',
    "account('a').constructor",
    "account('a').password",
    "account('a').getPassword()",
    "account('a').hasOwnProperty('a')",
    "account('a')['password']",
    "named('a').passwordHash",
    'getPlayers().push(1)',
    'process.exit(1)',
    'globalThis',
    "require('fs')",
    'constructor()',
    'Lab.constructor()',
    'Object.prototype',
    'call constructor()',
  ])('%s does not compile', (source) => {
    expect(runner.diagnose(source)).toMatchObject([{ severity: 'error' }]);
  });

  test.each([
    "getBeanMap(account('a'))['password']",
    "getBeanMap(account('a'))['constructor.name']",
    "getBeanMap(named('a'))['passwordHash']",
    "getBeanMap(named('a'))['__proto__']",
    "sort(#(account('a'), account('b')), 'password', false)",
    "define Object o = account('a'); c = o as Credentials; c.password",
    "define List l = getPlayers(); l.clear(); ok = l.add(account('a')); c = l as List<Credentials>; c[0].password",
  ])('%s faults', async (source) => {
    expect((await runner.fault(source)).message).toMatch(/has no property|cannot cast/);
  });

  test('json shows declared properties only', async () => {
    expect(await runner.render("json(#(account('a'), named('b')))", { escape: 'none' })).toBe(
      '[{"name":"a"},{"name":"b"}]',
    );
  });

  test('no name or literal breaks out of the generated code', async () => {
    const names =
      'r rt lit t0 out budget line block program items count i low high thrown element eval await Math BigInt é 日本'.split(
        ' ',
      );
    const text = '"\'`${x}\\ */ \u2028</script>\0';
    const source = `${names.map((name) => `${name} = 1;`).join(' ')} foreach (x in #(1)) { ${names.join(' * ')} } %>${text}.`;
    expect(await runner.render(source, { escape: 'none' })).toBe(`1${text}.`);
  });
});

describe('limits', () => {
  const FOREVER = 'foreach (i in 1..9223372036854775807)';
  const limits = { cpuMillis: 100, wallMillis: 20_000, outputBytes: 100_000, valueBytes: 100_000 };

  test.each([
    ['cpu', 'a loop that prints nothing', `${FOREVER} { }`],
    ['cpu', 'calls that double', 'call split(60)'],
    ['cpu', 'a function that runs its block for ever', 'forever() { }'],
    ['cpu', 'a loop that awaits settled promises', `${FOREVER} { n = atOnce() }`],
    ['cpu', 'a loop inside an asynchronous function', `repeat(1) { ${FOREVER} { } }`],
    ['cpu', 'a loop inside capture', `x = capture() { ${FOREVER} { } } 'after'`],
    ['cpu', 'a loop inside a function that swallows errors', `swallow() { ${FOREVER} { } } 'after'`],
    [
      'cpu',
      'comparing lists that share their parts',
      'a = createArrayList(); b = createArrayList(); foreach (i in 1..60) { a = Arrays.asList(a, a); b = Arrays.asList(b, b) } a == b',
    ],
    ['cpu', 'copying a long string', `x = 'a'.repeat(90000); ${FOREVER} { c = (x & s).charAt(5) }`],
    ['output', 'literals', `${FOREVER} { 'twenty bytes of text' }`],
    ['output', 'escaped data', `x = '<'.repeat(30000); x`],
    ['size', 'a string that doubles', `x = 'ab'; ${FOREVER} { x = x & x }`],
    ['size', 'a capture', `x = capture() { ${FOREVER} { 'twenty bytes of text' } }`],
    ['size', 'a list that grows', `l = createArrayList(); ${FOREVER} { ok = l.add(1) }`],
    [
      'size',
      'printing lists that share their parts',
      'a = createArrayList(); foreach (i in 1..60) { a = Arrays.asList(a, a) } a',
    ],
    ['depth', 'endless recursion', 'call page(s);'],
    ['depth', 'endless asynchronous recursion', 'n = atOnce(); call page(s);'],
    [
      'depth',
      'a list that holds itself',
      'l = createArrayList(); ok = l.add(l); ok = l.add(Arrays.asList(l, 1)); t = catchThrowables() { l }',
    ],
  ])('%s stops %s, and the next page is served', async (limit, _name, body) => {
    const others = { split: '<% template split(int n) if (n) { call split(n - 1) call split(n - 1) }' };
    const cpuMillis = limit === 'cpu' ? limits.cpuMillis : 20_000;
    const { render } = runner.load(`if (s) {\n${body} } 'ok'`, { others, limits: { ...limits, cpuMillis } });
    const fault = await render('go').catch((thrown) => thrown);
    expect(fault).toBeInstanceOf(LimitBreach);
    expect(fault.limit).toBe(limit);
    expect(fault.frames).toContainEqual(
      body.includes('split') ? { template: 'split', line: 1 } : { template: 'page', line: 2 },
    );
    expect(await render(null)).toBe('ok');
  });

  test.each(['never()', 'repeat(1) { never() }', 'x = capture() { never() }', 'swallow() { never() }'])(
    'time stops %s',
    async (source) => {
      expect(await runner.fault(`${source} 'after'`, { limits: { wallMillis: 30 } })).toMatchObject({
        limit: 'time',
      });
    },
  );

  test('waiting is not running', async () => {
    const page = "repeat(3) { later('', 150); foreach (i in 1..2000) { } } 'ok'";
    expect(await runner.render(page, { limits: { cpuMillis: 300 } })).toBe('ok');
  });

  test('output may fill its limit exactly', async () => {
    const { render } = runner.load("'<p>' s 12", { limits: { outputBytes: 10 } });
    expect(await render('é€')).toBe('<p>é€12');
    await expect(render('é€x')).rejects.toMatchObject({ limit: 'output' });
  });

  test('a page that is on loan is not overwritten by later ones', () => {
    const { program } = runner.load("'<p>' s");
    const lend = (s) => {
      const render = program.start(null);
      render.run('page', [s]);
      const loan = render.out.lend();
      render.out.print('late');
      render.out.discard();
      return loan;
    };
    const kept = lend('first');
    const returned = lend('other');
    returned.giveBack();
    const reused = lend('third');
    expect([kept, reused].map(({ bytes }) => bytes.toString())).toEqual(['<p>first', '<p>third']);
  });

  test('a large page comes out whole', async () => {
    const body = await runner.render("foreach (i in 1..60000) { '<i>' i s '</i>' }", { s: 'é<' });
    expect(body).toBe(Array.from({ length: 60_000 }, (_, i) => `<i>${i + 1}é&lt;</i>`).join(''));
  });
});
