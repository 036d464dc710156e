import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';

const REPOSITORY = path.join(__dirname, '../..');
const PUBLIC_NAMES =
  `Action ActionOptions ActionRequest AdminApp AdminLinks Answer Application ApplicationConfig
  ApplicationRequest ApplicationResponse Context ContextConfig CookieOptions Filter Html Log Plugin PluginConfig
  PluginContext PropertyMap RenderOptions RenderedPage RequestCookie Routes Session Site SiteOptions Sql SqlStatements
  Substitution TemplateSource TemplateSourceConfig UploadedFile double float int long openSite`.split(/\s+/);

const project = folderWith({ 'package.json': '{ "private": true }' });
const installed = (name: string) => path.join(project, 'node_modules', name);

async function run(command: string, args: string[], cwd = project) {
  const { code, stdout, stderr } = await new Running(command, args, { cwd }).exited;
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

async function pack() {
  const printed = await run(
    'npm',
    ['pack', '--silent', '--ignore-scripts', '--pack-destination', project],
    REPOSITORY,
  );
  return `./${printed.trim().split('\n').at(-1)}`;
}

beforeAll(async () => {
  // For a git URL npm installs and builds a whole clone of the last commit, so that is tested on request.
  const source = process.env.INSTALL_FROM === 'git' ? `git+${pathToFileURL(REPOSITORY)}` : await pack();
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source]);
  await run(installed('.bin/samovar'), ['init', 'site']);
}, 900_000);

test('the installed command makes a site and serves it, with its console', async () => {
  const server = new Running(installed('.bin/samovar'), ['serve', 'site', '--port', '0'], { cwd: project });
  const [, url] = await server.waitFor(/(http:\/\/[\d.]+:\d+)\D/);
  const home = await (await fetch(`${url}/?name=<Ada>`)).text();
  expect(home).toContain('<h1>Hello, &lt;Ada&gt;!</h1>');
  expect(home).toContain('<a href="/brew?id=sencha">');
  expect(await (await fetch(`${url}/brew?id=sencha`)).text()).toContain('Steep for two minutes');
  expect((await fetch(`${url}/style.css`)).headers.get('content-type')).toContain('text/css');
  expect((await fetch(`${url}/layout`)).status).toBe(404);

  const [link] = await server.waitFor(/http:\S+\/system\/console\S*(?=\s)/);
  const cookie = (await fetch(link, { redirect: 'manual' })).headers.getSetCookie()[0]!.split(';')[0]!;
  const page = await fetch(`${url}/system/console?page=templates`, { headers: { cookie } });
  expect(await page.text()).toContain('brew');
});

test('it exports only the public API', async () => {
  const script = "import * as all from 'samovar'; console.log(Object.keys(all.default), typeof all.openSite)";
  expect(await run(process.execPath, ['--input-type=module', '-e', script])).toBe(
    "[ 'Html', 'openSite' ] function\n",
  );
});

test('its types are the public ones, and check a program and the starter application', () => {
  writeFiles(project, {
    'use.ts': `import { openSite } from 'samovar';
      // @ts-expect-error: the types are real, not any
      openSite('site').then((site) => site.rendr('index'));`,
  });
  const program = ts.createProgram(
    [path.join(project, 'use.ts'), path.join(project, 'site/WEB-INF/menu.ts')],
    {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2023.d.ts'],
      types: ['node'],
      typeRoots: [installed('@types')],
    },
  );
  const files = program.getSourceFiles().filter(({ fileName }) => !/@types|undici|typescript/.test(fileName));
  const problems = files.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(problems.map(({ file, messageText }) => [file?.fileName, messageText])).toEqual([]);

  const checker = program.getTypeChecker();
  const index = checker.getSymbolAtLocation(program.getSourceFile(installed('samovar/bin/index.d.ts'))!)!;
  expect(
    checker
      .getExportsOfModule(index)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(PUBLIC_NAMES);
});

test('every package that it loads is a dependency of its own', () => {
  const workspaces = installed('samovar/node_modules/@samovar');
  const loaded = readdirSync(workspaces, { recursive: true, encoding: 'utf8' })
    .filter((file) => /^[^/]+\/dist\/.*\.js$/.test(file))
    .flatMap(
      (file) =>
        ts.preProcessFile(readFileSync(path.join(workspaces, file), 'utf8'), true, true).importedFiles,
    )
    .flatMap(({ fileName }) => /^(?!\.|node:)(@[^/]+\/)?[^/]+/.exec(fileName)?.[0] ?? []);
  const { dependencies } = JSON.parse(readFileSync(installed('samovar/package.json'), 'utf8'));
  expect(loaded).toContain('commander');
  expect([...new Set(loaded)].filter((name) => !(name in dependencies))).toEqual([]);
});

test('the proto is where the manual says', () => {
  const proto = 'proto/samovar/v1/control.proto';
  expect(readFileSync(installed(`samovar/node_modules/@samovar/staging/${proto}`), 'utf8')).toBe(
    readFileSync(path.join(REPOSITORY, 'libs/control', proto), 'utf8'),
  );
});

test('the lock file ties nobody to a registry', () => {
  expect(readFileSync(path.join(REPOSITORY, 'package-lock.json'), 'utf8')).not.toMatch(
    /"resolved": "https?:/,
  );
});

test('it ships the grammar and the licence, and no tests or state', () => {
  const files = readdirSync(installed('samovar'), { recursive: true, encoding: 'utf8' });
  expect(files).toEqual(expect.arrayContaining(['LICENSE', 'NOTICE', 'editors/vscode/tea.tmLanguage.json']));
  const ours = files.filter((file) => !/node_modules\/(?!@samovar)/.test(file));
  expect(ours.filter((file) => /\.test\.|\.samovar|tsbuildinfo/.test(file))).toEqual([]);
  expect(readFileSync(path.join(project, 'site/.gitignore'), 'utf8')).toContain('.samovar');
});
