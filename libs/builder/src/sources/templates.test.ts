import { loadSite } from '@samovar/config';
import { utimesSync } from 'node:fs';
import path from 'node:path';
import { problemsOf, readSources, textsOf, write } from '../testing/sites';
import { SourceReader } from './source-reader';

test('the first root that has a name wins', async () => {
  const outside = write({ 'a.tea': 'outside', 'c.tea': 'outside' });
  const root = write({ 'own/a.tea': 'own', 'more/b/c.tea': 'more', 'more/c.tea': 'more' });
  const sources = await readSources(root, { 'template.path': `/own; file:${outside}, web:/more` });
  expect(textsOf(sources)).toEqual({ a: 'own', 'b.c': 'more', c: 'outside' });
  expect(sources.templates.get('b.c')).toMatchObject({
    file: 'b/c.tea',
    origin: path.join(root, 'more/b/c.tea'),
  });
});

test("a library's templates come after the site's", async () => {
  const root = write({
    'a.tea': 'site',
    'package.json': '{ "dependencies": { "widgets": "1" } }',
    'node_modules/widgets/package.json': '{}',
    'node_modules/widgets/META-INF/teaservlet.properties': 'template.path = classpath:/tea',
    'node_modules/widgets/tea/a.tea': 'library',
    'node_modules/widgets/tea/b.tea': 'library',
  });
  expect(textsOf(await readSources(root))).toEqual({ a: 'site', b: 'library' });
});

test.each([
  ['/missing', /template root .*missing does not exist/],
  ['/old.jar', /is not a folder\. Unpack the archive/],
])('the root %s fails the reading', async (location, message) => {
  const root = write({ 'a.tea': '', 'old.jar': '' });
  await expect(readSources(root, { 'template.path': `/;${location}` })).rejects.toThrow(message);
});

test('hidden files, WEB-INF, packages and the data folder hold no templates', async () => {
  const names = [
    'a.tea',
    '.#a.tea',
    '.git/b.tea',
    'WEB-INF/c.tea',
    'node_modules/d/e.tea',
    'state/f.tea',
    'g.tea~',
  ];
  const root = write(Object.fromEntries(names.map((name) => [name, ''])));
  expect(textsOf(await readSources(root, { 'server.data': path.join(root, 'state') }))).toEqual({ a: '' });
});

test('odd names are read where they can be, and reported where not', async () => {
  const sources = await readSources(
    write({
      'about us/index.tea': '',
      'cafe\u0301.tea': '',
      'v1.2/a.tea': '',
      'v1/2/a.tea': '',
      'B.TEA': '',
      'x\n.tea': '',
    }),
  );
  expect([...sources.templates.keys()]).toEqual(['about us.index', 'caf\u00e9', 'v1.2.a']);
  expect(problemsOf(sources).sort()).toEqual([
    'B.TEA source-skipped',
    'v1.2/a.tea source-conflict',
    'x\n.tea source-skipped',
  ]);
});

test('links lead to templates, but neither round in circles nor to other files', async () => {
  const outside = write({ 'a.tea': 'shared', 'secret.txt': 'secret' });
  const sources = await readSources(
    write({
      shared: { link: outside },
      'b.tea': { link: path.join(outside, 'a.tea') },
      'leak.tea': { link: path.join(outside, 'secret.txt') },
      'broken.tea': { link: 'nowhere' },
      'deep/loop': { link: '..' },
    }),
  );
  expect(textsOf(sources)).toEqual({ b: 'shared', 'shared.a': 'shared' });
  expect(problemsOf(sources)).toEqual(['broken.tea source-skipped', 'leak.tea source-skipped']);
});

test('however a file was saved, its text and hash are the same', async () => {
  const text = 'café €\nline';
  const sources = await readSources(
    write({
      'plain.tea': text,
      'marked.tea': `\ufeff${text}`,
      'crlf.tea': text.replace('\n', '\r\n'),
      'wide.tea': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'legacy.tea': Buffer.from('caf\xe9 \x80\nline', 'latin1'),
    }),
  );
  expect(Object.values(textsOf(sources))).toEqual(Array(5).fill(text));
  expect(new Set([...sources.templates.values()].map(({ hash }) => hash)).size).toBe(1);
  expect(problemsOf(sources)).toEqual(['legacy.tea source-encoding']);
});

test('an oversized template is an error, and no later root stands in for it', async () => {
  const root = write({ 'one/a.tea': 'x'.repeat(2000), 'two/a.tea': '' });
  const sources = await readSources(root, { 'template.path': '/one;/two', 'template.maxSize': '1kB' });
  expect(textsOf(sources)).toEqual({});
  expect(sources.diagnostics).toMatchObject([{ file: 'a.tea', code: 'source-too-large', severity: 'error' }]);
});

test('an edit is seen though it keeps the size and the modification time, at once or later', async () => {
  const root = write({});
  const reader = new SourceReader(await loadSite(root), []);
  for (let edit = 10; edit < 60; edit++) {
    write({ 'a.tea': String(edit) }, root);
    utimesSync(path.join(root, 'a.tea'), 1000, 1000);
    // Old enough, now and then, for its stamp to be trusted.
    if (edit % 10 === 0) await new Promise((resolve) => setTimeout(resolve, 120));
    expect(textsOf(await reader.read())).toEqual({ a: String(edit) });
  }
});

describe('a coded source', () => {
  const site = (body: string) =>
    write({
      'a.tea': 'file',
      'WEB-INF/teaservlet.properties': 'template.sources.Db { class = ./db.ts#Db\n init.text = coded }',
      'WEB-INF/db.ts': `export class Db { text = ''; init(config) { this.text = config.getInitParameter('text'); }
        async getTemplates() { ${body} } }`,
    });

  test('comes after the roots', async () => {
    const sources = await readSources(
      site("return new Map([['a.tea', this.text], ['news/b.tea', this.text]]);"),
    );
    expect(textsOf(sources)).toEqual({ a: 'file', 'news.b': 'coded' });
  });

  test.each([
    [
      "throw new Error('no connection');",
      /teaservlet.properties:1.*template source Db failed: no connection/,
    ],
    ["return { '../a.tea': '' };", /"..\/a.tea" is not a path/],
    ['return undefined;', /must return a Map or an object/],
  ])('fails the reading with %s', async (body, message) => {
    await expect(readSources(site(body))).rejects.toThrow(message);
  });
});
