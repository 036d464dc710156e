import { createPrivateKey, createPublicKey } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { runSamovar, startSamovar } from '@samovar/testing/processes';

const GREETING = "<% template hi(String name) 'Hi, ' name";
const BROKEN = '<% template bad()\n  nmae';

/** A failure as the user should get it: exit 1 and one line, with no stack. */
const failure = (line: RegExp) => ({
  code: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^error: [^\\n]*${line.source}[^\\n]*\\n$`)),
});

describe('check', () => {
  const broken = folderWith({ 'hi.tea': GREETING, 'sub/bad.tea': BROKEN });

  test('passes a good site', async () => {
    const site = folderWith({ 'hi.tea': GREETING });
    expect(await runSamovar(['check', site, '--json'])).toEqual({ code: 0, stdout: '[]\n', stderr: '' });
  });

  test('shows an error in its source', async () => {
    const { code, stdout } = await runSamovar(['check', broken]);
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /^sub\/bad.tea:2:3: error: .*\n 2 \| {3}nmae\n {3}\| {3}\^{4}\n\n2 templates, 1 error/,
    );
  });

  test('gives errors as JSON', async () => {
    const { code, stdout } = await runSamovar(['check', broken, '--json']);
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toEqual([
      {
        file: 'sub/bad.tea',
        line: 2,
        column: 3,
        severity: 'error',
        code: expect.any(String),
        message: expect.stringContaining('nmae'),
      },
    ]);
  });

  test('says when there is no such site', async () => {
    expect(await runSamovar(['check', 'nowhere'])).toEqual(failure(/no such site: nowhere.*samovar init/));
  });

  test('names the line of a bad setting', async () => {
    const cwd = folderWith({ 'WEB-INF/teaservlet.properties': '\ntemplate.escape = maybe' });
    const result = await runSamovar(['check', '.', '--json'], { cwd });
    expect({ ...result, stdout: '' }).toEqual(failure(/WEB-INF\/teaservlet.properties:2: /));
    expect(JSON.parse(result.stdout)).toMatchObject([
      { file: 'WEB-INF/teaservlet.properties', line: 2, severity: 'error', code: 'configuration' },
    ]);
  });
});

describe('render', () => {
  test('prints the warnings that check gives', async () => {
    const doubtful = folderWith({ 'p.tea': "<% template p(String s, int n) if (n == 0) { s <=> n } 'tea'" });
    const { code, stderr } = await runSamovar(['render', doubtful, '/p?s=a&n=1']);
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(/p\.tea:1:\d+: warning: .*\[ordered-as-text\]/),
    ]);
  });

  const site = folderWith({
    'hi.tea': GREETING,
    'bad.tea': BROKEN,
    'caller.tea': '<% template caller() call bad()',
    'faulty.tea': "<% template faulty()\n'lost' 1 / 0",
    'away.tea': "<% template away() sendRedirect('/hi')",
  });

  test('prints the body alone, though other templates are broken', async () => {
    const page = 'http://localhost:8080/hi?name=<Zoë B>#top';
    expect(await runSamovar(['render', site, page])).toMatchObject({ code: 0, stdout: 'Hi, &lt;Zoë B&gt;' });
    expect((await runSamovar(['render', site, page, '--set', 'template.escape=none'])).stdout).toBe(
      'Hi, <Zoë B>',
    );
  });

  test.each([
    ['/caller', 1, /bad.tea:2:3: error/],
    ['/faulty', 1, /faulty.tea:2[^]*answered 500/],
    ['/none', 1, /answered 404/],
    ['/away', 0, /redirects to \/hi/],
  ])('%s exits %d and says why', async (url, code, reason) => {
    expect(await runSamovar(['render', site, url])).toMatchObject({
      code,
      stderr: expect.stringMatching(reason),
    });
  });

  test("keeps an application's own output and timers out of the way", async () => {
    const noisy = folderWith({
      'index.tea': '<% template index() word()',
      'WEB-INF/teaservlet.properties': 'applications.A.class = ./a.ts#A',
      'WEB-INF/a.ts':
        "setInterval(() => {}, 1000); console.log('chatter'); export class A { word() { return 'tea'; } }",
    });
    expect(await runSamovar(['render', noisy, '/'])).toEqual({ code: 0, stdout: 'tea', stderr: 'chatter\n' });
  });

  test('fails if an application never starts', async () => {
    const stuck = folderWith({
      'WEB-INF/teaservlet.properties': 'applications.A.class = ./a.js#A',
      'WEB-INF/a.js': 'export class A { init() { return new Promise(() => {}); } }',
    });
    expect(await runSamovar(['render', stuck, '/'])).toEqual(failure(/nothing can settle/));
  });

  test('prints the whole of a large page', async () => {
    const large = folderWith({
      'index.tea': "<% template index() foreach (i in 1..200000) { '0123456789' }",
    });
    expect((await runSamovar(['render', large, '/'])).stdout).toHaveLength(2_000_000);
  });
});

describe('config', () => {
  const cwd = folderWith({ 'WEB-INF/teaservlet.properties': 'admin.value = ${word}\n__proto__ = ${n:1}' });

  test("gives a file's own keys, substituted", async () => {
    const args = [
      'config',
      'WEB-INF/teaservlet.properties',
      '--json',
      '--set',
      'word=a=b',
      '--set',
      'other=x',
    ];
    const { stdout } = await runSamovar(args, { cwd });
    expect(Object.entries(JSON.parse(stdout))).toEqual([
      ['admin.value', 'a=b'],
      ['__proto__', '1'],
    ]);
  });

  test("gives a site's settings with their origins, secrets masked", async () => {
    const args = ['config', '.', '--set', 'template.default=home'];
    const { stdout } = await runSamovar(args, { cwd, env: { word: 'hunter2' } });
    expect(stdout).toMatch(/^admin.value +\*+ +WEB-INF\/teaservlet.properties:1$/m);
    expect(stdout).toMatch(/^template.default +home +--set$/m);
    expect(stdout).toMatch(/^template.escape +html +default$/m);
  });
});

test('keygen writes a pair, and never replaces it', async () => {
  const keys = path.join(folderWith(), 'keys');
  const read = (name: string) => readFileSync(path.join(keys, name), 'utf8');
  expect((await runSamovar(['keygen', keys])).code).toBe(0);
  const privatePem = read('private.pem');
  expect(createPublicKey(createPrivateKey(privatePem)).export({ type: 'spki', format: 'pem' })).toBe(
    read('public.pem'),
  );
  expect(statSync(path.join(keys, 'private.pem')).mode & 0o777).toBe(0o600);

  expect(await runSamovar(['keygen', keys])).toEqual(failure(/already exists/));
  expect(read('private.pem')).toBe(privatePem);
});

test('init replaces nothing', async () => {
  const folder = folderWith({ 'index.tea': 'mine' });
  expect(await runSamovar(['init', folder])).toEqual(failure(/already has index.tea/));
  expect(readFileSync(path.join(folder, 'index.tea'), 'utf8')).toBe('mine');
  expect(existsSync(path.join(folder, 'layout.tea'))).toBe(false);
});

test('build gives the same file for the same sources, and none for an error', async () => {
  const cwd = folderWith({ 'a/hi.tea': GREETING, 'b/hi.tea': GREETING, 'c/bad.tea': BROKEN });
  const results = await Promise.all(['a', 'b', 'c'].map((site) => runSamovar(['build', site], { cwd })));
  expect(results.map(({ code }) => code)).toEqual([0, 0, 1]);
  expect(readFileSync(path.join(cwd, 'a.release'))).toEqual(readFileSync(path.join(cwd, 'b.release')));
  expect(existsSync(path.join(cwd, 'c.release'))).toBe(false);
});

test('template-server feeds a site, reports a taken port, and stops on SIGTERM', async () => {
  const templates = folderWith({ 'hi.tea': GREETING });
  const server = await startSamovar(['template-server', templates]);
  const render = ['render', folderWith(), '/hi?name=far', '--set', `template.path=${server.url}`];
  expect((await runSamovar(render)).stdout).toBe('Hi, far');

  const again = ['template-server', templates, '--port', new URL(server.url).port];
  expect(await runSamovar(again)).toEqual(failure(/already in use/));

  expect((await server.stop()).code).toBe(0);
  expect(await runSamovar(render)).toEqual(failure(/127\.0\.0\.1/));
});

test('init keeps the files of a project that is there, and links nothing into it', async () => {
  const own = { 'package.json': '{}', 'tsconfig.json': '{}', '.gitignore': 'dist', 'test/mine.js': '' };
  const folder = folderWith(own);
  const { code, stdout } = await runSamovar(['init', folder]);
  expect([code, stdout]).toEqual([0, expect.stringContaining('own .gitignore, package.json, tsconfig.json')]);
  for (const [name, text] of Object.entries(own))
    expect(readFileSync(path.join(folder, name), 'utf8')).toBe(text);
  expect(['index.tea', 'node_modules'].map((name) => existsSync(path.join(folder, name)))).toEqual([
    true,
    false,
  ]);
});

test('init names the examples when it is given another', async () => {
  const { code, stderr } = await runSamovar(['init', 'site', '../docs'], { cwd: folderWith() });
  expect([code, stderr]).toEqual([2, expect.stringContaining('hello, news, contacts')]);
});

test('init suggests a command that can be pasted', async () => {
  const { stdout } = await runSamovar(['init', "Bo's site"], { cwd: folderWith() });
  expect(stdout).toContain(`samovar serve 'Bo'\\''s site' --watch`);
});
