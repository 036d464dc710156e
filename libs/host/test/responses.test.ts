import { type TestSite, startSite, templates, withText } from '@samovar/testing/hosted-site';

const PAGES = templates({
  'typed(String type, String s)': 'setContentType(type) s',
  'switched(String s)': "setContentType('text/plain') s setHeader('Content-Type', 'text/html')",
  'flushed(String s)': "setContentType('text/plain') s flushBuffer() setContentType('text/html') s",
  'header(String name, String value)': "setHeader(name, value) 'ok'",
  'status(int n)': "setStatus(n) 'text'",
  'refuse(int n, String why)': "setHeader('X-Kept', 'yes') setContentType('text/csv') sendError(n, why)",
  broken: "setHeader('Cache-Control', 'max-age=99') 'half'\ncall inner()",
  inner: "\n\nthrowTemplateException('the password is hunter2')",
  late: "'sent' flushBuffer() 'dropped' call inner()",
  spin: 'foreach (i in 1..2000000000) { foreach (j in 1..2000000000) { x = j } }',
  caught: "x = capture() { sendRedirect('/out') } throwTemplateException('unreached')",
  'link(String s)': `'<a href="/?q=' encodeParameter(s, 'UTF-8') '">'`,
  'args(String s, int n, Long big, Double[] xs, Map m, Date d)':
    "s ' ' n ' ' big ' ' xs[0] ' ' m['k'] ' ' d.time ' ' getRequest().attributes['a']",
  'errors/any(int status, String message, String path)': "status ': ' message ' at ' path",
  'errors/worse': "throwTemplateException('again')",
  'errors/login': "sendRedirect('/login')",
});

let site: TestSite;
beforeAll(async () => (site = await startSite(PAGES, { set: { 'limits.cpuTime': '50ms' } })));

const typed = (type: string, s: string) => site.get(`/typed?${new URLSearchParams({ type, s })}`);

test('a page names its release and its charset, and forbids sniffing', async () => {
  expect((await site.get('/switched?s=x')).headers).toEqual({
    'content-type': 'text/html; charset=utf-8',
    'content-length': '1',
    'x-content-type-options': 'nosniff',
    'x-samovar-release': site.live.id,
  });
});

test.each(['text/plain', 'TEXT/CSV; header=present', 'application/json', 'application/ld+json'])(
  'data is not escaped as %s',
  async (type) => {
    expect((await typed(type, '<b>')).text).toBe('<b>');
  },
);

test.each([
  'text/html',
  'application/xml',
  'image/svg+xml',
  'text/xsl',
  'nonsense',
  '',
  'text/plain, text/html',
  'text/plain; a=b, text/html',
])('data is escaped as %j', async (type) => {
  expect((await typed(type, '<b>')).text).toBe('&lt;b&gt;');
});

test('the type that is sent decides about escaping', async () => {
  expect(await site.text('/switched?s=<')).toBe('&lt;');
  expect(await site.get('/flushed?s=<')).toMatchObject({
    text: '<<',
    headers: { 'content-type': 'text/plain; charset=utf-8' },
  });
});

test('a page is encoded once, in its charset, with ? for what that lacks', async () => {
  expect((await typed('text/plain; charset=ISO-8859-1', 'é€😀')).body.toString('hex')).toBe('e93f3f');
  expect((await typed('text/plain;charset="windows-1252"', 'é€😀')).body.toString('hex')).toBe('e9803f');
  for (const charset of ['klingon', 'utf-7', 'base64']) {
    expect((await typed(`text/html; charset=${charset}`, 'x')).status).toBe(500);
  }
});

test('headers cannot be split, nor the framing changed', async () => {
  const origin = `http://127.0.0.1:${await site.listen()}`;
  const send = (name: string, value: string) =>
    fetch(`${origin}/header?${new URLSearchParams({ name, value })}`);
  const split = await send('X-Name', 'a\r\nSet-Cookie: x=€');
  expect([split.headers.get('x-name'), split.headers.get('set-cookie')]).toEqual([
    'a  Set-Cookie: x=%E2%82%AC',
    null,
  ]);
  expect(await (await send('Content-Length', '1')).text()).toBe('ok');
  expect((await send('X-Samovar-Release', 'other')).headers.get('x-samovar-release')).toBe(site.live.id);
  expect((await send('X-A: 1\r\nX-B', '2')).status).toBe(500);
});

test('a status without content sends none, and one that HTTP lacks is a fault', async () => {
  const empty = await site.get('/status?n=204');
  expect([empty.text, empty.headers['content-length']]).toEqual(['', undefined]);
  expect([await site.status('/status?n=100'), await site.status('/status?n=1000')]).toEqual([500, 500]);
});

test('an error page shows its message as text, or as JSON to a client that asks', async () => {
  const page = await site.get('/refuse?n=410&why=<gone>');
  expect(page).toMatchObject({
    status: 410,
    headers: { 'x-kept': 'yes', 'content-type': 'text/html; charset=utf-8' },
  });
  expect(page.text).toContain('&lt;gone&gt;');
  expect(await site.text('/nowhere', { headers: { accept: 'application/json' } })).toBe(
    '{"status":404,"message":"Not Found"}',
  );
});

test('a fault is one log line with a Tea stack, and a 500 that shows nothing of it', async () => {
  site.lines.length = 0;
  const page = await site.get('/broken?token=secret', { headers: { 'x-request-id': 'abc-1' } });
  expect(page).toMatchObject({ status: 500, headers: { 'cache-control': 'no-store' } });
  expect(page.text).toContain('abc-1');
  expect(page.text).not.toMatch(/hunter2|half|inner/);
  expect(site.lines).toMatchObject([
    { level: 'error', fields: { requestId: 'abc-1', path: '/broken', release: site.live.id } },
  ]);
  expect((site.lines[0]!.fields.err as Error).stack).toMatch(/hunter2[^]*inner\.tea:3[^]*broken\.tea:2/);
  expect(site.reports.at(-1)).toMatchObject({
    kind: 'template',
    template: 'broken',
    status: 500,
    bytes: page.body.length,
  });
});

test('after a flush a fault ends the response, and is still counted', async () => {
  const response = await fetch(`http://127.0.0.1:${await site.listen()}/late`);
  expect([response.status, await response.text()]).toEqual([200, 'sent']);
  expect(site.reports.at(-1)).toMatchObject({ status: 500, bytes: 4 });
});

test('a limit from the settings stops one page, and the next is served', async () => {
  expect(await site.get('/spin')).toMatchObject({
    status: 500,
    fault: { limit: 'cpu', message: expect.stringContaining('50 ms') },
  });
  expect(await site.status('/switched')).toBe(200);
});

test('capture does not swallow a redirect', async () => {
  expect(await site.get('/caught')).toMatchObject({ status: 302, fault: null });
});

test('an encoded parameter is not encoded again in a link', async () => {
  expect(await site.text('/link?s=a+%26é')).toBe('<a href="/?q=a+%26%C3%A9">');
});

test('error templates are chosen by status, hidden from visitors, and may fail or redirect', async () => {
  const set = {
    'template.error.default': 'errors.any',
    'template.error.410': 'errors/worse',
    'template.error.401': 'errors.login',
    'template.error.418': 'absent',
  };
  const custom = await startSite(PAGES, { set });
  expect(custom.lines).toMatchObject([
    { level: 'warn', message: expect.stringContaining('template.error.418') },
  ]);
  expect(await custom.get('/errors/any')).toMatchObject({
    status: 404,
    text: '404: Not Found at /errors/any',
  });
  expect(await custom.text('/broken')).toBe('500: Internal Server Error at /broken');
  expect(await custom.text('/refuse?n=418&why=<tea>')).toBe('418: &lt;tea&gt; at /refuse');
  expect(await custom.get('/refuse?n=410')).toMatchObject({
    status: 410,
    text: expect.stringContaining('<h1>410 Gone'),
  });
  expect(await custom.get('/refuse?n=401')).toMatchObject({ status: 302, headers: { location: '/login' } });
});

test('the guardian logs a failed statement and goes on, but not past a redirect', async () => {
  const pages = templates({ page: "'a' throwTemplateException('x') 'b'", away: "sendRedirect('/x') 'b'" });
  const guarded = await startSite(pages, { set: { 'template.exception.guardian': 'true' } });
  expect(await guarded.get('/page')).toMatchObject({ status: 200, text: 'ab' });
  expect(await guarded.status('/away')).toBe(302);
  expect(guarded.lines).toMatchObject([{ message: 'skipped a statement: x' }]);
});

test('an author gets the reload script in pages, and the fault in place of the 500 page', async () => {
  const authoring = {
    script: () => '<script>r</script>',
    faultPage: (fault: Error) => `<body>${fault.message}</body>`,
  };
  const watched = await startSite({ ...PAGES, 'public/a.html': '<p>' }, { authoring });
  const browser = { headers: { accept: 'text/html' } };
  expect(await watched.text('/broken')).toBe('<body>the password is hunter2<script>r</script></body>');
  expect(await watched.text('/a.html', browser)).toBe('<p><script>r</script>');
  expect(await watched.text('/switched?s=x')).toBe('x');
  expect(await watched.text('/typed?type=text/plain&s=x', browser)).toBe('x');
});

describe('rendering by name', () => {
  const args = { s: '<', n: 2, big: 3, xs: [4], m: { k: 5 }, d: new Date(6) };

  test('converts each argument to its parameter', async () => {
    expect(withText(await site.live.render('args', args, { attributes: { a: 7 } })).text).toBe(
      '&lt; 2 3 4.0 5 6 7',
    );
  });

  test.each([
    ['args', { ...args, n: 1.5 }, '"n" of the template args: expected int, but was given 1.5'],
    ['args', { ...args, n: undefined }, 'expected int, but was given nothing'],
    ['args', { ...args, s: 1 }, '"s" of the template args: cannot cast Integer to String'],
    ['args', { ...args, z: 1 }, 'has no parameter "z": it takes (s, n, big, xs, m, d)'],
    ['arg', {}, 'the template "arg", which is not in this release. Did you mean args?'],
  ])('%s %j is a clear fault', async (name, values, message) => {
    expect((await site.live.render(name, values)).fault?.message).toContain(message);
  });
});
