import { Compiler } from '@samovar/compiler';
import { loadSite } from '@samovar/config';
import fc from 'fast-check';
import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type Build, Builder } from './builder';
import { overlaySources } from './sources/overlay';
import { problemsOf, write } from './testing/sites';

const SITE = {
  'index.tea': "<% template index() call parts.frame('Home') { call parts.count() + 1 }",
  'other.tea': '<% template other() %>Other',
  'parts/frame.tea': '<% template frame(String title) { ... } %><h1><% title %></h1><% ...',
  'parts/count.tea': '<% template count() 2',
  'public/a.css': 'p {}',
  'notes.txt': 'Notes',
};

const open = async (root: string, set: Record<string, string> = {}) =>
  Builder.open(await loadSite(root, { set }));
const build = async (root: string, set?: Record<string, string>) => (await open(root, set)).build();
const shipped = ({ release }: Build) => [...release.manifest.templates.keys()].sort();
const outcomeOf = ({ ok, release, diagnostics }: Build) => ({ ok, id: release.id, diagnostics });

test('a release has the templates, static files and readable files', async () => {
  const { ok, release } = await build(write(SITE), { 'template.private': 'parts/**' });
  expect(ok).toBe(true);
  const { templates, assets, files } = release.manifest;
  expect({
    templates: Object.fromEntries(templates),
    assets: Object.fromEntries(assets),
    files: Object.fromEntries(files),
  }).toMatchObject({
    templates: { index: { private: false }, 'parts.frame': { private: true } },
    assets: { '/a.css': { contentType: 'text/css; charset=utf-8' } },
    files: { 'notes.txt': expect.anything() },
  });
});

test('the same sources give the same id, wherever and whenever they are built', async () => {
  const reversed = Object.fromEntries(Object.entries(SITE).reverse());
  const { id } = (await build(write(SITE))).release;
  expect((await build(write(reversed))).release.id).toBe(id);
  expect((await build(write({ ...SITE, 'notes.txt': 'Edited' }))).release.id).not.toBe(id);
});

test('an error keeps a template and its callers out of the release, and names the true file', async () => {
  const result = await build(
    write({ ...SITE, 'parts/count.tea': '<% template count() nothing', 'v1.2/a.tea': 'text' }),
  );
  expect(result.ok).toBe(false);
  expect(shipped(result)).toEqual(['other', 'parts.frame']);
  expect(result.diagnostics.map(({ file }) => file)).toEqual(['parts/count.tea', 'v1.2/a.tea']);
});

test.each(['my-page', '404', 'import'])(
  '%s.tea is told to take a name that a template can have',
  async (name) => {
    const { diagnostics } = await build(write({ [`${name}.tea`]: `<% template ${name}() 'text'` }));
    expect(diagnostics).toMatchObject([
      { code: 'wrong-template-name', message: expect.stringContaining('Rename the file') },
    ]);
  },
);

test('only what an edit touches is compiled again', async () => {
  const root = write(SITE);
  const builder = await open(root);
  const after = async (edits: Record<string, string>) => (
    write(edits, root),
    [...(await builder.build()).compiled].sort()
  );
  expect(await after({})).toHaveLength(4);
  expect(await after(SITE)).toEqual([]);
  expect(await after({ 'parts/count.tea': '<% template count() 3' })).toEqual(['parts.count']);
  expect(await after({ 'parts/count.tea': '<% template count() 0.5' })).toEqual(['index', 'parts.count']);
});

test('chosen paths are checked with the live version of the rest', async () => {
  const root = write(SITE);
  const builder = await open(root);
  const live = await builder.readSources();
  write(
    {
      'parts/count.tea': '<% template count(int n) n',
      'index.tea': '<% template index() call parts.count(1)',
    },
    root,
  );
  const working = await builder.readSources();
  expect(problemsOf(await builder.build(overlaySources(live, working, ['parts'])))).toEqual([
    'index.tea wrong-arguments',
  ]);
  expect((await builder.build(overlaySources(live, working, ['parts', 'index.tea']))).ok).toBe(true);
});

test('shards from other builders leave nothing to compile', async () => {
  const root = write(SITE);
  const builder = await open(root);
  const sources = await builder.readSources();
  const names = builder.pending(sources);
  expect(names).toHaveLength(4);
  for (const shard of [names.slice(0, 2), names.slice(2)]) {
    const compiled = (await open(root)).compileShard(structuredClone(sources), shard);
    builder.adopt(JSON.parse(JSON.stringify([...compiled])));
  }
  expect(builder.pending(sources)).toEqual([]);
  const merged = await builder.build(sources);
  expect(merged.compiled).toEqual([]);
  expect(outcomeOf(merged)).toEqual(outcomeOf(await build(root)));
});

test('several threads build what one does', async () => {
  const part = (n: number) =>
    `<% template p${n}(String s) %><i><% s; ${n % 7 ? `call p${n - 1}(s)` : n} %></i>`;
  const page = (n: number) =>
    `<% template page${n}(String s) %><p ${n === 5 ? '' : 'id='}<% s %>><% call parts.p${n % 60}(s) %>`;
  const files = (count: number, name: string, text: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => [`${name}${n}.tea`, text(n)]);
  const root = write({
    ...Object.fromEntries([...files(60, 'parts/p', part), ...files(200, 'page', page)]),
    'ping.tea': '<% template ping(int n) if (n > 0) { call pong(n - 1) }',
    'pong.tea': '<% template pong(int n) call ping(n)',
  });
  const builder = await open(root);
  // This thread pauses at its first shard, so that it cannot finish before the helpers have started.
  const ownShards: number[] = [];
  const onProgress = (done: number) => {
    if (ownShards.push(done) === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000);
  };
  const translate = jest.spyOn(Compiler.prototype, 'compile');
  const shared = await builder.build(undefined, { threads: 3, onProgress });
  const [ownPart, finalPass] = translate.mock.results.map(({ value }) => value.compiled);
  translate.mockRestore();

  expect(ownPart.length).toBeLessThan(262);
  expect(finalPass).toEqual([]);
  expect(shared.compiled).toHaveLength(262);
  expect(shared.diagnostics).not.toEqual([]);
  expect(outcomeOf(shared)).toEqual(outcomeOf(await build(root)));
}, 30_000);

describe('the compile cache', () => {
  async function warmed() {
    const [root, folder] = [write(SITE), write({})];
    const set = { 'template.classes': `file:${folder}` };
    const builder = await open(root, set);
    const first = await builder.build();
    expect(await builder.saveCache()).toBeUndefined();
    return { root, set, builder, first, file: path.join(folder, 'templates.cache') };
  }

  test('spares the next start, unless a setting has changed', async () => {
    const { root, set, first } = await warmed();
    const second = await build(root, set);
    expect(second.compiled).toEqual([]);
    expect(outcomeOf(second)).toEqual(outcomeOf(first));
    expect((await build(root, { ...set, 'template.escape': 'none' })).compiled).toHaveLength(4);
  });

  test('keeps up with edits without growing for ever', async () => {
    const { root, set, builder, file } = await warmed();
    const { size } = statSync(file);
    for (let edit = 0; edit < 30; edit++) {
      write({ 'other.tea': `<% template other() ${edit}` }, root);
      await builder.build();
      await builder.saveCache();
    }
    expect(statSync(file).size).toBeLessThan(3 * size);
    expect((await build(root, set)).compiled).toEqual([]);
  });

  test('is not believed where it is damaged, or of another version', async () => {
    const { root, set, first, file } = await warmed();
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('Other', 'Wrong'));
    appendFileSync(file, '\0torn\n["ab');
    const repaired = await build(root, set);
    expect(repaired.compiled).toEqual(['other']);
    expect(outcomeOf(repaired)).toEqual(outcomeOf(first));

    writeFileSync(file, readFileSync(file, 'utf8').replace('cache 2', 'cache 3'));
    expect((await build(root, set)).compiled).toHaveLength(4);
  });

  test('that cannot be written gives a warning', async () => {
    const root = write(SITE);
    const builder = await open(root, { 'template.classes': path.join(root, 'notes.txt/cache') });
    expect((await builder.build()).ok).toBe(true);
    expect((await builder.saveCache())?.message).toMatch(/cannot write the compile cache: ENOTDIR/);
  });
});

test('after any edits, an incremental build equals a clean one', async () => {
  const file = fc.constantFrom('a', 'b', 'c', 'sub/a', 'sub/b', 'sub/d');
  const callee = fc.constantFrom('a', 'b', 'c', 'd', 'sub.a', 'sub.d');
  const statement = fc.oneof(
    fc.constantFrom(
      '1',
      '2.5',
      "'text'",
      "'<a href=\"'",
      "'\">'",
      "'<script>'",
      'x = 1;',
      'getRequest().method',
      'nothing',
      '(',
    ),
    callee.chain((name) =>
      fc.constantFrom(
        `call ${name}()`,
        `call ${name}()`,
        `call ${name}(7)`,
        `call ${name}() / 2`,
        `call ${name}() { 'block' }`,
      ),
    ),
  );
  const header = fc.constantFrom('()', '()', '()', '(int n)', '(String n)', '() { ... } ...');
  const edit = fc.record({
    file,
    content: fc.option(fc.tuple(header, fc.array(statement, { maxLength: 3 })), { freq: 6 }),
    asset: fc.tuple(
      fc.constantFrom('public/a.css', 'public/sub/b.txt', 'sub/c.md'),
      fc.option(fc.constantFrom('1', '2')),
    ),
    restart: fc.nat(5).map((n) => n === 0),
  });

  const seen = { ok: 0, failed: 0, reused: 0 };
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 15, maxLength: 15 }), async (edits) => {
      const root = write({});
      let builder = await open(root);
      for (const { file, content, asset, restart } of edits) {
        const text = content && `<% template ${path.basename(file)}${content[0]} ${content[1].join('; ')}`;
        write({ [`${file}.tea`]: text, [asset[0]]: asset[1] }, root);
        if (restart) builder = await open(root);
        const incremental = await builder.build();
        await builder.saveCache();
        const clean = await build(root, { 'template.classes': write({}) });
        expect(outcomeOf(incremental)).toEqual(outcomeOf(clean));
        seen[clean.ok ? 'ok' : 'failed']++;
        seen.reused += clean.compiled.length - incremental.compiled.length;
      }
    }),
    { seed: 6, numRuns: 20, endOnFailure: true },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});
