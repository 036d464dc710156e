import { setFlagsFromString } from 'node:v8';
import vm from 'node:vm';
import { ReleaseRefused } from '@samovar/host';
import { createRelease, hashOf } from '@samovar/release';
import { startSite, templates, withText, writeSite } from '@samovar/testing/hosted-site';

const pagesOf = (version: string) =>
  templates({ page: `'${version} ' call part()`, part: `'part ${version}'`, steady: "'steady'" });

afterEach(() => jest.restoreAllMocks());

test('a request stays on the release that it began with', async () => {
  let goOn!: () => void;
  const published = new Promise<void>((resolve) => (goOn = resolve));
  const site = await startSite(pagesOf('one'), {
    routes: (routes) => routes.get('/slow', () => published.then(() => ({ forward: 'page' }))),
  });
  const slow = site.get('/slow');
  writeSite(pagesOf('two'), site.root);
  const next = site.host.load(await site.build());
  expect(withText(await next.fetch('/page'))).toMatchObject({
    text: 'two part two',
    headers: { 'x-samovar-release': next.id },
  });
  goOn();
  expect(await slow).toMatchObject({ text: 'one part one', headers: { 'x-samovar-release': site.live.id } });
});

test.each([
  ['true', 1],
  ['false', 0],
])(
  'with template.preload=%s, loading a release with one change parses %i templates',
  async (preload, count) => {
    const site = await startSite(pagesOf('one'), { set: { 'template.preload': preload } });
    await site.get('/steady');
    writeSite(templates({ part: "'changed'" }), site.root);
    const release = await site.build();

    const parse = jest.spyOn(vm, 'compileFunction');
    const next = site.host.load(release);
    expect(withText(await next.fetch('/steady')).text).toBe('steady');
    expect(parse).toHaveBeenCalledTimes(count);
  },
);

test('preloading refuses a release whose code does not parse', async () => {
  const site = await startSite(pagesOf('one'), { set: { 'template.preload': 'true' } });
  const { manifest, artifacts } = await site.build();
  const code = Buffer.from('}{');
  const entries = new Map(manifest.templates).set('part', {
    ...manifest.templates.get('part')!,
    hash: hashOf(code),
  });
  const damaged = createRelease(
    { ...manifest, templates: entries },
    new Map(artifacts).set(hashOf(code), code),
  );
  expect(() => site.host.load(damaged)).toThrow(ReleaseRefused);
});

test('a release that is dropped leaves memory, with its code', async () => {
  setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc') as () => void;
  const site = await startSite(pagesOf('one'));

  const serveOnce = async () => {
    writeSite(templates({ page: "cache('k', 60) { 'old' }" }), site.root);
    const release = await site.build();
    const parse = jest.spyOn(vm, 'compileFunction');
    expect(withText(await site.host.load(release).fetch('/page')).text).toBe('old');
    const held = [new WeakRef(release), new WeakRef(parse.mock.results[0]!.value as object)];
    parse.mockRestore();
    return held;
  };
  const held = await serveOnce();
  // The test's site keeps every report, and so every request.
  site.reports.length = 0;
  // The builder remembers its last release.
  writeSite(pagesOf('three'), site.root);
  await site.build();

  for (let i = 0; i < 50 && held.some((reference) => reference.deref()); i++) {
    await new Promise(setImmediate);
    collect();
  }
  expect(held.map((reference) => reference.deref())).toEqual([undefined, undefined]);
});

test('a template that does not fit into cache.codeSize leaves memory, and still runs', async () => {
  setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc') as () => void;
  const site = await startSite(pagesOf('one'), { set: { 'cache.codeSize': '1' } });
  const parse = jest.spyOn(vm, 'compileFunction');
  expect((await site.get('/page')).text).toBe('one part one');
  const modules = parse.mock.results.map(({ value }) => new WeakRef(value as object));
  parse.mockRestore();

  for (let i = 0; i < 50 && modules.some((module) => module.deref()); i++) {
    await new Promise(setImmediate);
    collect();
  }
  expect(modules.map((module) => module.deref())).toEqual([undefined, undefined]);
  expect((await site.get('/page')).text).toBe('one part one');
});

test("an action lists and reads the files of its request's release", async () => {
  let goOn!: () => void;
  const published = new Promise<void>((resolve) => (goOn = resolve));
  const articles = {
    'articles/b.md': 'old',
    'articles/2030/чай.md': '茶',
    'articles-draft/c.md': '',
    'WEB-INF/d.md': '',
  };
  const site = await startSite(
    { ...pagesOf('one'), ...articles },
    {
      routes: (routes) =>
        routes.get('/articles', async (request) => {
          await published;
          const files = request.getReleaseFiles();
          files.readBytes('articles/b.md')!.fill(0);
          const missing = ['../articles/b.md', 'WEB-INF/d.md'].map((path) => files.read(path));
          return {
            json: [
              files.list('/articles').map((path) => `${path} ${files.read(path)}`),
              files.list().length,
              missing,
            ],
          };
        }),
    },
  );
  const slow = site.get('/articles');
  writeSite({ 'articles/b.md': 'new' }, site.root);
  const next = site.host.load(await site.build());
  goOn();
  const expected = (text: string) => [['articles/2030/чай.md 茶', `articles/b.md ${text}`], 3, [null, null]];
  expect(JSON.parse((await slow).text)).toEqual(expected('old'));
  expect(JSON.parse(withText(await next.fetch('/articles')).text)).toEqual(expected('new'));
});
