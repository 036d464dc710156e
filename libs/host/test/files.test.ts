import { createServer } from 'node:http';
import { brotliDecompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { type TestSite, listen, startSite, templates, writeSite } from '@samovar/testing/hosted-site';

const CSS = 'a { color: teal }\n'.repeat(100);

describe('static files', () => {
  let site: TestSite;
  beforeAll(async () => {
    site = await startSite({
      'public/css/my site.css': CSS,
      'public/digits.png': '0123456789',
      'WEB-INF/note.txt': 'x',
    });
  });
  const css = (headers = {}) => site.get('/css/my%20site.css', { headers });

  test('come from the release, with a tag that follows their content', async () => {
    const first = await css();
    expect(first).toMatchObject({
      text: CSS,
      headers: { 'content-type': expect.stringContaining('text/css'), 'cache-control': 'no-cache' },
    });
    const revisit = { headers: { 'if-none-match': `"other", W/${first.headers.etag}` } };
    writeSite({ 'public/css/my site.css': 'b {}' }, site.root);
    expect(await css(revisit.headers)).toMatchObject({
      status: 304,
      text: '',
      headers: { etag: first.headers.etag },
    });
    expect((await site.host.load(await site.build()).fetch('/css/my%20site.css', revisit)).status).toBe(200);
  });

  test('are compressed as the visitor allows', async () => {
    const [br, gzip, none] = [
      await css({ 'accept-encoding': 'gzip, br' }),
      await css({ 'accept-encoding': 'br;q=0, *' }),
      await css({ 'accept-encoding': 'zstd' }),
    ];
    expect([brotliDecompressSync(br.body).toString(), gunzipSync(gzip.body).toString(), none.text]).toEqual([
      CSS,
      CSS,
      CSS,
    ]);
    expect([br, gzip, none].map(({ headers }) => headers['content-encoding'])).toEqual([
      'br',
      'gzip',
      undefined,
    ]);
    expect(new Set([br, gzip, none].map(({ headers }) => headers.etag)).size).toBe(3);
    expect(none.headers.vary).toBe('Accept-Encoding');
  });

  test.each([
    [{ range: 'bytes=2-4' }, 206, 'bytes 2-4/10', '234'],
    [{ range: 'bytes=8-99' }, 206, 'bytes 8-9/10', '89'],
    [{ range: 'bytes=-3' }, 206, 'bytes 7-9/10', '789'],
    [{ range: 'bytes=-30' }, 206, 'bytes 0-9/10', '0123456789'],
    [{ range: 'bytes=10-' }, 416, 'bytes */10', expect.any(String)],
    [{ range: 'bytes=0-1,5-6' }, 200, undefined, '0123456789'],
    [{ range: 'lines=1-2' }, 200, undefined, '0123456789'],
    [{ range: 'bytes=2-4', 'if-range': '"older"' }, 200, undefined, '0123456789'],
  ])('%j gives %i', async (headers, status, range, text) => {
    const page = await site.get('/digits.png', { headers });
    expect([page.status, page.headers['content-range'], page.text]).toEqual([status, range, text]);
  });

  test('are only for reading, and only from public', async () => {
    expect(await site.status('/digits.png', { method: 'POST' })).toBe(405);
    for (const url of ['/WEB-INF/note.txt', '/css/..%2F..%2FWEB-INF/note.txt', '/css/'])
      expect(await site.status(url)).toBe(404);
  });
});

describe('files and paths in templates', () => {
  let site: TestSite;
  beforeAll(async () => {
    site = await startSite({
      ...templates({
        'a/read(String f)': "fileExists(f) ' ' readFile(f)",
        'a/insert(String f)': "x = capture() { insertFile(f) } '[' x ']'",
        'a/path(String p)': "'[' insertPath(p) '|' readPath(p) ']'",
        'a/part(String s, String t)': "'<i>' s t '</i>'",
        'a/feed(String s)': "setContentType('text/plain') setStatus(201) s",
        'a/loop': "insertPath('loop')",
        'a/url(String u)': "URLExists(u) ' ' readURL(u)",
        'a/mirror': "'m' readURL('mirror')",
      }),
      'a/bold.html': '\ufeff<b>é</b>',
      'top.txt': 'top',
      'public/banner.html': '<hr>',
      'WEB-INF/teaservlet.properties': 'admin.value = hunter2',
      'WEB-INF/note.txt': 'private',
    });
  });

  test.each([
    ['bold.html', 'true &lt;b&gt;é&lt;/b&gt;'],
    ['../top.txt', 'true top'],
    ['/top.txt', 'true top'],
    ['../../top.txt', 'false '],
    ['/WEB-INF/teaservlet.properties', 'false '],
    ['../WEB-INF/note.txt', 'false '],
    ['read.tea', 'false '],
    ['constructor', 'false '],
  ])('readFile(%j)', async (file, text) => {
    expect(await site.text(`/a/read?f=${file}`)).toBe(text);
  });

  test('insertFile prints markup, which can be captured', async () => {
    expect(await site.text('/a/insert?f=bold.html')).toBe('[<b>é</b>]');
  });

  test('a file that the release lacks is logged once', async () => {
    for (let pass = 0; pass < 2; pass++) expect(await site.text('/a/insert?f=nav.inc')).toBe('[]');
    expect(site.lines.filter(({ message }) => message.includes('nav.inc'))).toMatchObject([
      { level: 'warn', message: expect.stringContaining('files.include') },
    ]);
  });

  test('insertPath includes its target', async () => {
    expect(await site.text('/a/path?p=part%3Fs%3D%253C&s=x&t=y')).toBe('[<i>&lt;y</i>|<i>&lt;y</i>]');
    expect(await site.text('/a/path?p=/top.txt')).toBe('[top|top]');
    expect(await site.text('/a/path?p=/banner.html')).toBe('[<hr>|<hr>]');
    expect(await site.text('/a/path?p=nowhere')).toBe('[|]');
    expect((await site.get('/a/loop')).fault).toMatchObject({ limit: 'depth' });
  });

  test('an inserted page changes neither the type nor the status of the page around it', async () => {
    expect(await site.get('/a/path?p=feed&s=<')).toMatchObject({
      status: 200,
      text: '[&lt;|&lt;]',
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
  });

  test('a URL with no host is read from this release, whatever Host says', async () => {
    expect(await site.text('/a/url?u=part%3Fs=1%26t=2', { headers: { host: 'other.invalid' } })).toBe(
      'true &lt;i&gt;12&lt;/i&gt;',
    );
    expect(await site.text('/a/url?u=/nowhere')).toBe('false ');
    expect(await site.text('/a/mirror')).toBe('mm');
  });
});

describe('other hosts', () => {
  const PAGES = templates({
    'read(String u)': "setURLTimeout(300) URLExists(u) ' ' insertURL(u)",
    'call_(String host, String path, int port)':
      "doGet(host, path, port, ##('X-Key', 'k'), 300) '|' doPost(host, path, 'a=1', port, null, 300)",
  });
  let site: TestSite;
  let allowed: number;
  let forbidden: number;
  let forbiddenHits = 0;

  beforeAll(async () => {
    forbidden = await listen(createServer((_request, response) => response.end(String(++forbiddenHits))));
    allowed = await listen(
      createServer(async (request, response) => {
        const body = Buffer.concat(await request.toArray());
        const [, name, rest = ''] = /^\/(\w+)\??(.*)/.exec(request.url!)!;
        if (name === 'latin')
          response
            .setHeader('Content-Type', 'text/html; charset=ISO-8859-1')
            .end(Buffer.from('<é>', 'latin1'));
        else if (name === 'to') response.writeHead(302, { location: rest }).end('moved');
        else if (name === 'bomb')
          response.setHeader('Content-Encoding', 'gzip').end(gzipSync(Buffer.alloc(100_000)));
        else if (name === 'drip') response.write('x');
        else response.writeHead(404).end(`${request.method} ${request.headers['x-key']} ${body}`);
      }),
    );
    site = await startSite(PAGES, { set: { 'urls.allow': `127.0.0.1:${allowed}`, 'urls.maxSize': '10kB' } });
  });
  afterEach(() => expect(forbiddenHits).toBe(0));
  const read = (path: string, from = site) => from.text(`/read?u=http://127.0.0.1:${allowed}${path}`);

  test('none can be reached by default', async () => {
    const closed = await startSite(PAGES);
    expect(await read('/latin', closed)).toBe('false ');
    expect(closed.lines[0]?.message).toContain('not in urls.allow');
  });

  test('an allowed host is read as data, through its redirects', async () => {
    expect(await read('/to?/latin')).toBe('true &lt;é&gt;');
    expect(await read('/missing')).toBe('false ');
  });

  test('a redirect is checked again', async () => {
    expect(await read(`/to?http://127.0.0.1:${forbidden}/`)).toBe('false ');
  });

  test('size and time are limited', async () => {
    expect(await read('/bomb')).toBe('true ');
    expect(site.lines.at(-1)?.message).toContain('exceeds urls.maxSize');
    expect(await read('/drip')).toBe('false ');
    expect(site.lines.at(-1)?.message).toContain('no answer in 300 ms');
  });

  test('doGet and doPost give any body, and fail for a host that is not allowed', async () => {
    expect(await site.text(`/call_?host=127.0.0.1&port=${allowed}&path=/echo`)).toBe(
      'GET k |POST undefined a=1',
    );
    expect(await site.text(`/call_?host=127.0.0.1&port=${allowed}&path=/to?/latin`)).toBe('moved|moved');
    expect(await site.status(`/call_?host=127.0.0.1&port=${forbidden}&path=/`)).toBe(500);
    expect(await site.status(`/call_?host=127.0.0.1:${forbidden}/&port=${allowed}&path=/`)).toBe(500);
  });
});
