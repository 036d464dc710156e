import { form, startSite, templates } from '@samovar/testing/hosted-site';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';

const LONG = 'чай 🍵 '.repeat(400);
const NOON = 'Tue, 01 Jan 2030 12:00:00 GMT';
const FILES = {
  ...templates({
    'page(String name, String value)': `if (name) { setHeader(name, value) } '${LONG}'`,
    short: "'tea'",
    large: `foreach (i in 1..30) { '${LONG}' }`,
    streamed: `'${LONG}' flushBuffer() 'more'`,
    'form(String name, String value)': 'if (name) { setHeader(name, value) } csrfField()',
    'plain(String s)': "setContentType('text/plain') s;",
    'blog/index': "'blog'",
  }),
  'public/site.css': 'p{}',
  'public/docs/index.html': '<p>docs',
  'public/blog/index.html': '<p>static',
};
const withHeader = (path, name, value) => `${path}?${new URLSearchParams({ name, value })}`;

describe('by default', () => {
  let site;
  beforeAll(async () => (site = await startSite(FILES)));

  test('a page has no ETag and is not compressed', async () => {
    const { headers } = await site.get('/page', {
      headers: { 'accept-encoding': 'gzip', 'if-match': '"x"' },
    });
    expect(Object.keys(headers).filter((name) => /etag|vary|encoding/.test(name))).toEqual([]);
  });

  test.each([
    ['ETag', '"a,b"', { 'if-none-match': '"x", W/"a,b"' }, 304],
    ['ETag', 'v1', { 'if-none-match': 'v1' }, 304],
    ['ETag', '"v1"', { 'if-none-match': '"v2"' }, 200],
    ['ETag', '"v1"', { 'if-match': '"v1"' }, 200],
    ['ETag', '"v1"', { 'if-match': '"v2"' }, 412],
    ['ETag', 'W/"v1"', { 'if-match': 'W/"v1"' }, 412],
    ['ETag', '"v1"', { 'if-match': '*', 'if-none-match': '*' }, 304],
    ['Last-Modified', NOON, { 'if-modified-since': NOON }, 304],
    ['Last-Modified', NOON, { 'if-modified-since': NOON.replace('12:', '11:') }, 200],
    ['Last-Modified', NOON, { 'if-modified-since': 'soon' }, 200],
    ['Last-Modified', NOON, { 'if-modified-since': NOON, 'if-none-match': '"v1"' }, 200],
    ['Last-Modified', NOON, { 'if-unmodified-since': NOON.replace('12:', '11:') }, 412],
  ])('%s: %s, asked with %j, gives %i', async (name, value, headers, status) => {
    const page = await site.get(withHeader('/page', name, value), { headers });
    expect([page.status, page.text]).toEqual([status, status === 200 ? LONG : '']);
  });

  test('a POST is never answered with 304', async () => {
    expect(await site.status('/page', form('name=ETag&value=v1', { 'if-none-match': 'v1' }))).toBe(200);
  });

  test('a static file heeds If-Match', async () => {
    const { etag } = (await site.get('/site.css')).headers;
    expect(await site.status('/site.css', { headers: { 'if-match': etag } })).toBe(200);
    expect(await site.status('/site.css', { headers: { 'if-match': '"old"', range: 'bytes=1-' } })).toBe(412);
  });

  test("a folder's index.html is served, after its template", async () => {
    expect(await site.text('/docs/')).toBe('<p>docs');
    expect(await site.get('/docs?a=1')).toMatchObject({ status: 302, headers: { location: '/docs/?a=1' } });
    expect(await site.text('/blog/')).toBe('blog');
  });

  test.each([
    ['public, max-age=60, s-maxage=600', 'private, max-age=60'],
    ['private="Set-Cookie, X", max-age=5', 'private, max-age=5'],
    ['no-store', 'no-store'],
  ])('with a new session, Cache-Control: %s becomes %s', async (given, sent) => {
    const { headers } = await site.get(withHeader('/form', 'Cache-Control', given));
    expect([headers['cache-control'], headers['set-cookie'].length]).toEqual([sent, 1]);
  });

  test.each(['CDN-Cache-Control', 'Surrogate-Control'])('with a new session, %s is dropped', async (name) => {
    const sent = async (path) =>
      (await site.get(withHeader(path, name, 'max-age=60'))).headers[name.toLowerCase()];
    expect([await sent('/form'), await sent('/page')]).toEqual([undefined, 'max-age=60']);
  });
});

describe('with server.etag and server.compress', () => {
  let site;
  beforeAll(
    async () =>
      (site = await startSite(FILES, { set: { 'server.etag': 'true', 'server.compress': 'true' } })),
  );
  const accepting = (coding, more = {}) => ({ headers: { 'accept-encoding': coding, ...more } });

  test.each([
    ['br', brotliDecompressSync],
    ['gzip', gunzipSync],
  ])('a page is sent as %s, and then as a 304', async (coding, decompress) => {
    const { headers, body } = await site.get(
      withHeader('/page', 'Vary', 'Accept-Language'),
      accepting(coding),
    );
    expect(headers).toMatchObject({
      'content-encoding': coding,
      'content-length': `${body.length}`,
      vary: 'Accept-Language, Accept-Encoding',
    });
    expect(decompress(body).toString()).toBe(LONG);
    const again = await site.get('/page', accepting(coding, { 'if-none-match': headers.etag }));
    expect(again).toMatchObject({
      status: 304,
      text: '',
      headers: { etag: headers.etag, vary: 'Accept-Encoding' },
    });
  });

  test('the ETag follows the content, and Vary is sent to a client that takes no coding', async () => {
    const [page, short] = [await site.get('/page'), await site.get('/short')];
    expect(page).toMatchObject({ text: LONG, headers: { vary: 'Accept-Encoding' } });
    expect(page.headers.etag).not.toBe(short.headers.etag);
  });

  test("a page's own ETag becomes weak when it is compressed", async () => {
    expect((await site.get(withHeader('/page', 'ETag', '"v1"'), accepting('br'))).headers.etag).toBe(
      'W/"v1"',
    );
  });

  test.each([
    '/short',
    '/streamed',
    withHeader('/page', 'Cache-Control', 'no-transform'),
    withHeader('/page', 'Content-Type', 'image/png'),
  ])('%s is not compressed', async (url) => {
    expect((await site.get(url, accepting('br'))).headers['content-encoding']).toBeUndefined();
  });

  test('a crowd of visitors all get the whole of a large page', async () => {
    const url = `http://127.0.0.1:${await site.listen()}/large`;
    const pages = await Promise.all(Array.from({ length: 100 }, async () => (await fetch(url)).text()));
    expect(new Set(pages)).toEqual(new Set([LONG.repeat(30)]));
  });
});

describe('a filter', () => {
  let site;
  beforeAll(async () => {
    const routes = (routes) => {
      const secure = async (_request, response, next) => {
        await next();
        response.setHeader('X-Frame-Options', 'DENY');
        response.setHeader('X-Body', response.getBody()?.toString() ?? 'none');
      };
      routes.filter('/*', secure, { notFound: true });
      routes.filter('/closed/*', () => ({ error: 403 }));
      routes.get('/:slug/', () => ({ status: 204 }));
    };
    site = await startSite(templates({ 'a/short': "'tea'", about: "''", 'blog/index': "''" }), { routes });
  });

  test('reads the body, which is still sent', async () => {
    expect(await site.get('/a/short')).toMatchObject({ text: 'tea', headers: { 'x-body': 'tea' } });
  });

  test("runs for routing's 404 only if it asks to", async () => {
    const secured = { status: 404, headers: { 'x-frame-options': 'DENY', 'x-body': 'none' } };
    expect(await site.get('/closed/nothing')).toMatchObject(secured);
    expect(await site.get('/closed/nothing', form('a=1'))).toMatchObject(secured);
  });

  test('cannot make HTML of a body that was read as plain text', async () => {
    const retype = async (_request, response, next) => {
      await next();
      response.getBody();
      response.setContentType('text/html');
    };
    const other = await startSite(FILES, { routes: (routes) => routes.filter('/*', retype) });
    const { status, fault } = await other.get('/plain?s=<i>');
    expect([status, fault.message]).toEqual([500, expect.stringContaining('set the type first')]);
  });

  test('an action that hides templates earns one warning', async () => {
    site.host.load(await site.build());
    expect(site.lines.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual([
      expect.stringContaining('the action GET /:slug/ of Web hides the template about, blog.index.'),
    ]);
  });
});
