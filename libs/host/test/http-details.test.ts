import { startSite, templates } from '@samovar/testing/hosted-site';
import fc from 'fast-check';
import iconv from 'iconv-lite';

describe('a header', () => {
  let send;
  beforeAll(async () => {
    const site = await startSite(
      templates({ 'p(String name, String value)': "setHeader(name, value) 'ok'" }),
    );
    const port = await site.listen();
    send = async (name, value) => {
      const response = await fetch(`http://127.0.0.1:${port}/p?${new URLSearchParams({ name, value })}`);
      expect(await response.text()).toBe('ok');
      return response.headers.get(name);
    };
  });

  test.each([
    ['attachment; filename="tea.csv"', 'attachment; filename="tea.csv"'],
    [
      'attachment; filename="résumé.csv"',
      `attachment; filename="resume.csv"; filename*=UTF-8''r%C3%A9sum%C3%A9.csv`,
    ],
    [
      'inline; filename=茶 (1).pdf; size=3',
      `inline; filename="_ (1).pdf"; filename*=UTF-8''%E8%8C%B6%20%281%29.pdf; size=3`,
    ],
    [
      'attachment; filename="é\\";🍵"',
      `attachment; filename="e_;_"; filename*=UTF-8''%C3%A9%22%3B%F0%9F%8D%B5`,
    ],
    [
      `attachment; filename="é"; filename*=UTF-8''%C3%A9`,
      `attachment; filename="e"; filename*=UTF-8''%C3%A9`,
    ],
    ['form-data; name="é"', 'form-data; name="%C3%A9"'],
  ])('names a download: %s', async (given, sent) => {
    expect(await send('Content-Disposition', given)).toBe(sent);
  });

  test('that holds JSON reads back equal', async () => {
    const property = fc.asyncProperty(fc.string({ unit: 'binary' }), async (toast) => {
      expect(JSON.parse(await send('HX-Trigger', JSON.stringify({ toast }, null, 1)))).toEqual({ toast });
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('never drops the connection', async () => {
    const names = fc.constantFrom(
      'Content-Disposition',
      'Link',
      'Set-Cookie',
      'Cache-Control',
      'Vary',
      'ETag',
    );
    const pieces = fc.constantFrom(...'é\xff\x80\x7f茶🍵\r\n\0";\\= ', 'filename=', 'attachment');
    const property = fc.asyncProperty(names, fc.string({ unit: pieces }), async (name, value) => {
      await send(name, value);
    });
    await fc.assert(property, { seed: 1, numRuns: 120 });
  });
});

describe('a multipart field', () => {
  const part = (name, type, bytes) => [
    `--b\r\nContent-Disposition: form-data; name="${name}"\r\n${type && `Content-Type: ${type}\r\n`}\r\n`,
    bytes,
    '\r\n',
  ];
  const post = async (...parts) => {
    const site = await startSite(templates({ 'p(String a, String b)': "a '|' b;" }));
    const body = Buffer.concat([...parts.flat(), '--b--'].map((each) => Buffer.from(each)));
    return site.text('/p', { body, headers: { 'content-type': 'multipart/form-data; boundary="b"' } });
  };

  test.each([
    ['windows-1251', 'чай'],
    ['Shift_JIS', '緑茶'],
    ['windows-1252', '5 €'],
    ['UTF-16BE', 'tea'],
  ])('is read in its own charset, %s', async (charset, text) => {
    const own = part('a', `text/plain; charset=${charset}`, iconv.encode(text, charset));
    expect(await post(part('b', '', 'thé'), own)).toBe(`${text}|thé`);
  });

  test("is otherwise read in the form's _charset_", async () => {
    const fields = [
      part('a', '', iconv.encode('чай', 'koi8-r')),
      part('b', 'text/plain; charset=utf-8', 'é'),
    ];
    expect(await post(...fields, part('_charset_', '', 'KOI8-R'))).toBe('чай|é');
  });
});

describe('a parameter within a segment', () => {
  const PATTERNS = [
    '/:any',
    '/sitemap-:n.xml',
    '/sitemap-0.xml',
    '/f/:name.:ending',
    '/teas:search',
    '/o/:id:cancel',
  ];
  let site;
  beforeAll(async () => {
    site = await startSite(
      {},
      {
        routes: (routes) =>
          PATTERNS.forEach((each) => routes.get(each, ({ params }) => ({ json: [each, params] }))),
      },
    );
  });

  test.each([
    ['/sitemap-2.xml', '/sitemap-:n.xml', { n: '2' }],
    ['/sitemap-%D1%87.xml.xml', '/sitemap-:n.xml', { n: 'ч.xml' }],
    ['/sitemap-0.xml', '/sitemap-0.xml', {}],
    ['/sitemap-.xml', '/:any', { any: 'sitemap-.xml' }],
    ['/f/a.tar.gz', '/f/:name.:ending', { name: 'a.tar', ending: 'gz' }],
    ['/teas:search', '/teas:search', {}],
    ['/teasets', '/:any', { any: 'teasets' }],
    ['/o/7:cancel', '/o/:id:cancel', { id: '7' }],
  ])('%s goes to %s', async (path, pattern, params) => {
    expect(JSON.parse(await site.text(path))).toEqual([pattern, params]);
  });

  test.each(['/f/a.', '/f/.gz', '/f/a'])('is never empty, as in %s', async (path) => {
    expect(await site.status(path)).toBe(404);
  });
});
