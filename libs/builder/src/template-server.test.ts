import { utimesSync } from 'node:fs';
import { type RequestListener, createServer, get } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { createTemplateServer } from './template-server';
import { listen, problemsOf, readSources, textsOf, write } from './testing/sites';

describe('the template server', () => {
  let url: string;

  /** Not `fetch`, which would tidy the path. */
  const request = (target: string) =>
    new Promise((resolve, reject) =>
      get(url, { path: target }, async (response) =>
        resolve(`${response.statusCode} ${await text(response)}`.trim()),
      ).on('error', reject),
    );

  beforeAll(async () => {
    const shared = ['hi.tea', 'sub/deep.tea', 'sub/a.css'];
    const top = write({
      'outside.tea': 'secret',
      ...Object.fromEntries(
        [...shared, 'notes.txt', '.hidden/a.tea', 'WEB-INF/b.tea'].map((name) => [`root/${name}`, name]),
      ),
      'root/out.tea': { link: '../outside.tea' },
      'root/disguised.tea': { link: 'notes.txt' },
    });
    const root = path.join(top, 'root');
    for (const name of shared) utimesSync(path.join(root, name), 1700000000, 1700000000);
    url = await listen(createTemplateServer({ root, extensions: ['.tea', 'css'], label: 'svn:/site' }));
  });

  test.each([
    ['/', '200 |/hi|1700000000000|/sub/a.css|1700000000000|/sub/deep|1700000000000'],
    ['/sub', '200 |/a.css|1700000000000|/deep|1700000000000'],
    ['/sub/deep.tea', '200 sub/deep.tea'],
    ['/sub/deep.tea?getSourcePath', '200 svn:/site/sub/deep.tea'],
  ])('answers %s', async (target, answer) => {
    expect(await request(target)).toBe(answer);
  });

  test.each([
    '/hi',
    '/notes.txt',
    '/.hidden/a.tea',
    '/WEB-INF/b.tea',
    '/../outside.tea',
    '/%2e%2e%2foutside.tea',
    '/out.tea',
    '/disguised.tea',
    '/hi.tea%00',
    '/%zz',
  ])('does not find %s', async (target) => {
    expect(await request(target)).toBe('404');
  });
});

describe('an http root', () => {
  const readFrom = async (listener: RequestListener, set = {}) =>
    readSources(write({ 'a.tea': 'local' }), {
      'template.path': `${await listen(createServer(listener))}/base;/`,
      ...set,
    });

  test('gives what the folder behind it has, now', async () => {
    const files = {
      'a.tea': 'remote',
      'über uns/b#1.tea': 'b',
      'wide.tea': Buffer.from('\ufeffé', 'utf16le'),
    };
    const remote = write(files);
    const set = { 'template.path': `${await listen(createTemplateServer({ root: remote }))};/` };
    const site = write({ 'a.tea': 'local', 'c.tea': 'local' });
    expect(textsOf(await readSources(site, set))).toEqual({
      a: 'remote',
      c: 'local',
      'über uns.b#1': 'b',
      wide: 'é',
    });

    write({ '.': null }, remote);
    await expect(readSources(site, set)).rejects.toThrow('status 500');
  });

  test("reads the original's listing, and asks only for templates within the root", async () => {
    const asked: string[] = [];
    const sources = await readFrom(({ url }, response) => {
      asked.push(url!);
      response.end(url === '/base/' ? '|/sub/deep| 17 |/logo.gif|18|/../up|19\n' : 'text');
    });
    expect(asked).toEqual(['/base/', '/base/sub/deep.tea']);
    expect(textsOf(sources)).toEqual({ a: 'local', 'sub.deep': 'text' });
  });

  test('refuses an oversized template', async () => {
    const listener: RequestListener = ({ url }, response) =>
      response.end(url === '/base/' ? '|/b|1' : 'x'.repeat(2000));
    expect(problemsOf(await readFrom(listener, { 'template.maxSize': '1kB' }))).toEqual([
      'b.tea source-too-large',
    ]);
  });

  test.each<[string, RequestListener]>([
    ['status 503', (_, response) => response.writeHead(503).end()],
    ['not a list of templates', (_, response) => response.end('<html>Log in</html>')],
    ['ECONNRESET', (request) => request.socket.destroy()],
    ['no answer in 300 ms', (_, response) => void response.write('|/a')],
    [
      'b.tea from the template server: the answer has status 404',
      ({ url }, response) => response.writeHead(url === '/base/' ? 200 : 404).end('|/b|1'),
    ],
  ])('never counts as empty: %s', async (message, listener) => {
    const timeout = message.startsWith('no answer') ? '300' : '30s';
    await expect(readFrom(listener, { 'template.server.timeout': timeout })).rejects.toThrow(message);
  });
});
