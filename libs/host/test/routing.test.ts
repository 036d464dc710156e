import { type TestSite, form, startSite, templates } from '@samovar/testing/hosted-site';

const PAGES = templates({
  index: "'home'",
  'news/index(Integer page)': "'news ' page",
  'hi(String a, String[] id)': "r = getRequest(); a '|' id '|' r.contextPath '|' r.pathInfo",
  'parts/card': "'card'",
  'system/stock': "'for operators'",
  'frame() { ... }': '...',
  'whole(int n, double x, long big, boolean b)': "n ' ' x ' ' big ' ' b",
  'many(int[] n)': "if (n == null) { 'none' } else { foreach (x in n) { x * 2 } }",
  'boxed(Integer n, Double x, String s)': "n ' ' x ' ' s",
  latin: "getRequest('ISO-8859-2').parameters['s'] getRequest('UTF-8').parameters['u']",
  'away(String to)': 'sendRedirect(to)',
  who: "r = getRequest(); r.scheme ' ' r.serverName ' ' r.serverPort ' ' r.remoteAddr",
  crumbs: "c = getRequest().cookies; (c['a'] == null) ' ' (c.all == null)",
});

describe('at the root', () => {
  let site: TestSite;
  beforeAll(async () => (site = await startSite(PAGES, { set: { 'template.private': 'parts/**' } })));

  test.each([
    ['/', 200],
    ['http://example.com/news/?page=1', 200],
    ['/parts/card', 404],
    ['/parts.card', 404],
    ['/system/stock', 404],
    ['/system.stock', 404],
    ['/frame', 404],
    ['/news//index', 404],
    ['/news/../hi', 404],
    ['/__proto__', 404],
    ['/%zz', 400],
    ['/%00', 400],
    ['*', 404],
  ])('%s gives %i', async (url, status) => {
    expect(await site.status(url)).toBe(status);
  });

  test('a template takes GET, HEAD and POST', async () => {
    expect(await site.get('/', { method: 'HEAD' })).toMatchObject({
      text: '',
      headers: { 'content-length': '4' },
    });
    expect(await site.text('/', form('_method=DELETE'))).toBe('home');
    expect(await site.get('/', { method: 'PUT' })).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, POST' },
    });
    expect(await site.status('/nowhere', { method: 'PUT' })).toBe(404);
  });

  test("a folder's redirect cannot lead to another host", async () => {
    expect((await site.get('//news?a=1')).headers.location).toBe('/news/?a=1');
  });

  test.each([
    ['next', '/next'],
    ['../up?x=1#y', '/up?x=1#y'],
    ['?page=2', '/away?page=2'],
    ['.//example.com', '/example.com'],
    ['/\\example.com', '/%5Cexample.com'],
    ['/Zoë €', '/Zo%C3%AB%20%E2%82%AC'],
    ['/a\r\nSet-Cookie: x=1', '/a%0D%0ASet-Cookie:%20x=1'],
  ])('a redirect to %j goes to %s', async (to, location) => {
    expect((await site.get(`/away?to=${encodeURIComponent(to)}`)).headers.location).toBe(location);
  });

  test('primitive parameters are converted, or refused by name', async () => {
    expect(await site.text('/whole?n=-3&x=2&big=9007199254740993&b=true')).toBe(
      '-3 2.0 9007199254740993 true',
    );
    expect(await site.get('/whole?x=2')).toMatchObject({
      status: 400,
      text: expect.stringContaining('n is missing'),
    });
    expect(await site.text('/whole?n=3.5')).toContain('n is not a valid int');
    expect(await site.text('/many?n=1&n=2')).toBe('24');
    expect(await site.text('/many')).toBe('none');
    expect(await site.status('/many?n=1&n=x')).toBe(400);
  });

  test.each([
    ['n=%D9%A4%D9%A2&x=0x1.8p3', '42 12.0 null'],
    ['s=100%&x=0x.p1', 'null null 100%'],
    ['s=Zo%EB', 'null null Zoë'],
    ['s=Zo%C3%AB=1', 'null null Zoë=1'],
  ])('?%s binds %s', async (query, text) => {
    expect(await site.text(`/boxed?${query}`)).toBe(text);
  });

  test('parameters can be read in another charset', async () => {
    expect(await site.text('/latin?s=%B3&u=%C3%AB')).toBe('łë');
    const type = { 'content-type': 'application/x-www-form-urlencoded; charset=windows-1252' };
    expect(await site.text('/boxed', form('s=%80', type))).toBe('null null €');
  });

  test('a request with no cookies has none', async () => {
    expect(await site.text('/crumbs')).toBe('true true');
  });

  test('tells which templates a URL may mean', () => {
    expect(['/a/b?c', '/a/', '/', '/%zz'].map((url) => site.host.templatesAt(url))).toEqual([
      ['a.b', 'a.b.index'],
      ['a.index'],
      ['index'],
      [],
    ]);
  });
});

test('a context path comes before every URL', async () => {
  const site = await startSite(PAGES, { set: { 'server.contextPath': 'shop/' } });
  expect(await site.text('/shop/hi?a=1')).toBe('1|null|/shop|/hi');
  expect((await site.get('/shop?x')).headers.location).toBe('/shop/?x');
  expect((await site.get('/shop/news')).headers.location).toBe('/shop/news/');
  expect([await site.status('/hi'), await site.status('/shophi')]).toEqual([404, 404]);
});

test('an ending that web.xml maps to the servlet is cut off, and leads past no filter', async () => {
  const files = {
    ...PAGES,
    'public/about.html': 'static',
    'WEB-INF/web.xml': `<web-app>
      <servlet><servlet-name>tea</servlet-name><servlet-class>com.go.teaservlet.TeaServlet</servlet-class></servlet>
      <servlet-mapping><servlet-name>tea</servlet-name><url-pattern>*.tea</url-pattern><url-pattern>*.html</url-pattern></servlet-mapping>
      <servlet-mapping><servlet-name>other</servlet-name><url-pattern>*.jsp</url-pattern></servlet-mapping>
    </web-app>`,
  };
  const site = await startSite(files, {
    routes: (routes) => routes.filter('/news/', () => ({ error: 403 })),
  });
  expect(await site.text('/hi.tea?a=1')).toBe('1|null||/hi.tea');
  expect(await site.text('/about.html')).toBe('static');
  const urls = ['/hi', '/hi.html', '/hi.jsp', '/hi.tea.tea', '/news.tea', '/.tea', '/news/index.tea'];
  expect(await Promise.all(urls.map((url) => site.status(url)))).toEqual([200, 200, 404, 404, 404, 404, 403]);
});

test('a spiderable URL keeps short names, is decoded, and comes before the query', async () => {
  const set = { 'separator.query': '.q.', 'separator.parameter': '.p.', 'separator.value': '.v.' };
  const site = await startSite(PAGES, { set });
  expect(await site.text('/hi.q.a.v.x%20y.p.id.v.7.p.id?id=8')).toMatch(/^x y\|.*7, , 8.*\|\|\/hi$/);
  expect(await site.text('/hi?a=plain')).toBe('plain|null||/hi');
  expect((await site.get('/news.q.page.v.2')).headers.location).toBe('/news/.q.page.v.2');
  expect(await site.text('/news/.q.page.v.2')).toBe('news 2');
});

test('only a trusted proxy is believed, and only as far as the first stranger', async () => {
  const headers = {
    host: 'shop.example',
    'x-forwarded-proto': 'https',
    'x-forwarded-for': '192.0.2.1, 198.51.100.7, 10.1.2.3',
  };
  const direct = await startSite(PAGES);
  const proxied = await startSite(PAGES, { set: { 'server.trustedProxies': 'loopback, 10.0.0.0/8' } });
  expect(await direct.text('/who', { headers })).toBe('http shop.example 80 127.0.0.1');
  expect(await proxied.text('/who', { headers })).toBe('https shop.example 443 198.51.100.7');
});

test.each([
  ['server.contextPath', '/a/../b'],
  ['server.trustedProxies', '10.0.0.0/40'],
  ['urls.allow', 'example.com/path'],
  ['session.cookie.name', 'a b'],
  ['template.timeZone', 'Mars/Olympus'],
])('%s=%s stops the start', async (key, value) => {
  await expect(startSite(PAGES, { set: { [key]: value } })).rejects.toThrow(key);
});
