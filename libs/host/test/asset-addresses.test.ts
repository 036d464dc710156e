import { startSite, templates } from '@samovar/testing/hosted-site';

const FILES = ['css/site.css', 'a.min.js', 'LICENSE', 'v1.2/notes', 'thé vert/100%.png'];

let site;
beforeAll(async () => {
  site = await startSite(
    {
      ...templates({ 'p(String s)': `'<a href="' asset(s) '">'` }),
      ...Object.fromEntries(FILES.map((file) => [`public/${file}`, file])),
    },
    {
      set: { 'server.contextPath': '/shop' },
      routes: (routes) => routes.get('/:a/:b', () => ({ body: 'action' })),
    },
  );
});

const addressOf = async (path) => /"(.*)"/.exec(await site.text(`/shop/p?s=${encodeURIComponent(path)}`))[1];

test.each([
  ['/css/site.css', '/shop/css/site.HASH.css'],
  ['css/site.css?v=1#top', '/shop/css/site.HASH.css?v=1#top'],
  ['/a.min.js', '/shop/a.min.HASH.js'],
  ['/LICENSE', '/shop/LICENSE.HASH'],
  ['/v1.2/notes', '/shop/v1.2/notes.HASH'],
  ['/thé vert/100%.png', '/shop/th%C3%A9%20vert/100%25.HASH.png'],
])('%s is served at %s, ahead of an action with parameters', async (path, form) => {
  const address = await addressOf(path);
  expect(address.replace(/[0-9a-f]{16}/, 'HASH')).toBe(form);
  expect((await site.get(address.replace(/#.*/, ''))).headers['cache-control']).toContain('immutable');
});

test('a path that names no file stays on the site, with no hash', async () => {
  expect(await addressOf('//other.example/x.js')).toBe('/shop/other.example/x.js');
});

test('another hash does not lead to the file', async () => {
  expect(await site.status('/shop/a.min.0123456789abcdef.js')).toBe(404);
});
