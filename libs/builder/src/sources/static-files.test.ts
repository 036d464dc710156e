import { generateKeyPairSync } from 'node:crypto';
import path from 'node:path';
import { problemsOf, readSources, write } from '../testing/sites';
import type { Sources } from './sources';

const KEY = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });

const assetsOf = ({ assets }: Sources) =>
  [...assets].map(([url, { contentType, bytes }]) => `${url} ${contentType} ${Buffer.from(bytes)}`.trim());
const blank = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '']));

test('public/ is served whole, but for templates and hidden files', async () => {
  const names = [
    'css/a b.css',
    'LOGO.PNG',
    'data',
    '.well-known/security.txt',
    '.env',
    'page.tea',
    'WEB-INF/x.css',
  ];
  expect(assetsOf(await readSources(write(blank(...names.map((name) => `public/${name}`)))))).toEqual([
    '/.well-known/security.txt text/plain; charset=utf-8',
    '/LOGO.PNG image/png',
    '/css/a b.css text/css; charset=utf-8',
    '/data application/octet-stream',
  ]);
});

test('loaders serve the types that they list, and the first to have a path wins', async () => {
  const root = write({
    'WEB-INF/teaservlet.properties': `assets { path = /misc
      mimeTypes.ico = image/x-icon
      loaders.art { path = "/art,/more"\n basePath = img }
      loaders.docs { path = /docs\n basePath = /docs/\n mimeTypes { inherit = false\n pdf = application/pdf } } }`,
    ...blank('art/notes.txt', 'art/c.ico', 'docs/a.pdf', 'docs/a.css', 'misc/a.js', 'misc/a.xml'),
    'art/a.png': 'art',
    'more/a.png': 'more',
    'more/b.gif': 'more',
    'public/img/b.gif': 'public',
  });
  expect(assetsOf(await readSources(root))).toEqual([
    '/a.js text/javascript',
    '/docs/a.pdf application/pdf',
    '/img/a.png image/png art',
    '/img/b.gif image/gif more',
    '/img/c.ico image/x-icon',
  ]);
});

test('a loader can serve single files, as of an npm package', async () => {
  const root = write({
    'node_modules/widget/package.json': '{ "name": "widget" }',
    ...blank(
      ...['min.js', 'full.js', 'old/min.js', 'look.css'].map((name) => `node_modules/widget/dist/${name}`),
    ),
  });
  const sources = await readSources(root, {
    'assets.path': 'classpath:widget/dist/min.js, classpath:widget/dist/look.css',
    'assets.basePath': '/vendor',
  });
  expect(assetsOf(sources)).toEqual(['/vendor/look.css text/css', '/vendor/min.js text/javascript']);
});

test.each([
  ['/gone', /folder of static files .*gone does not exist/],
  ['http://127.0.0.1:1/static', /travel in the release/],
])('static files from %s fail the reading', async (location, message) => {
  await expect(readSources(write({}), { 'assets.path': location })).rejects.toThrow(message);
});

test.each([
  [undefined, ['a.txt', 'notes/B.MD', 'notes/c.csv']],
  ['.json, /notes/, !*.csv', ['d.json', 'notes/B.MD']],
  ['', []],
])('files.include=%s', async (include, expected) => {
  const root = write(blank('a.txt', 'notes/B.MD', 'notes/c.csv', 'd.json'));
  const { files } = await readSources(root, include === undefined ? {} : { 'files.include': include });
  expect([...files.keys()]).toEqual(expected);
});

test('no pattern, loader or link lets a secret into a release', async () => {
  const outside = write({ 'secret.txt': 'secret' });
  const root = write({
    ...blank(
      'ok.txt',
      'WEB-INF/a.txt',
      'web-inf/b.txt',
      '.env',
      'node_modules/c/d.txt',
      'page.tea',
      'state/e.txt',
    ),
    'WEB-INF/teaservlet.properties': 'properties.file = /more.properties',
    'more.properties': 'password = secret',
    'keys/private.pem': KEY,
    'public/key.txt': KEY,
    'public/fine.txt': { link: '../ok.txt' },
    'public/config.txt': { link: '../WEB-INF/a.txt' },
    'public/env.txt': { link: '../.env' },
    'public/source.txt': { link: '../page.tea' },
    'public/out.txt': { link: path.join(outside, 'secret.txt') },
    'public/out': { link: outside },
  });
  const sources = await readSources(root, {
    'files.include': '**, WEB-INF/**, .env, ../**',
    'assets.path': '/',
    'assets.mimeTypes.txt': 'text/plain',
    'assets.mimeTypes.tea': 'text/plain',
    'server.data': path.join(root, 'state'),
  });
  expect([...sources.files.keys()]).toEqual(['ok.txt', 'public/fine.txt']);
  expect([...sources.assets.keys()]).toEqual(['/fine.txt', '/ok.txt', '/public/fine.txt']);
  expect(problemsOf(sources)).toEqual(
    expect.arrayContaining(['key.txt source-skipped', 'out source-skipped']),
  );
});

test('an oversized static file is an error, and an oversized readable one a warning', async () => {
  const root = write({ 'public/a.png': 'x'.repeat(2000), 'b.csv': 'x'.repeat(2000) });
  const sources = await readSources(root, { 'assets.maxSize': '1kB' });
  expect(problemsOf(sources)).toEqual(['a.png source-too-large', 'b.csv source-skipped']);
  expect(sources.assets.size + sources.files.size).toBe(0);
});
