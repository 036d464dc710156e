import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';
import { startInTerminal } from '@samovar/testing/shell';

const REPOSITORY = path.join(__dirname, '../..');
const PUBLIC_NAMES =
  `Action ActionOptions ActionRequest AdminApp AdminLinks Answer Application ApplicationConfig
  ApplicationRequest ApplicationResponse Context ContextConfig CookieOptions Filter FilterOptions Html Log Plugin PluginConfig
  PluginContext PropertyMap ReleaseFiles RenderOptions RenderedPage RequestCookie Routes Session Site SiteOptions Sql SqlStatements
  Substitution TemplateSource TemplateSourceConfig UploadedFile double float int long openSite`.split(/\s+/);

const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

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
  // For a git URL npm installs and builds a whole clone of the last commit, so only CI does that. It packs
  // the clone as it would the tarball, which therefore needs no run of its own there.
  const source = process.env.INSTALL_FROM === 'git' ? `git+${pathToFileURL(REPOSITORY)}` : await pack();
  await run('npm', [...INSTALL, source]);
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

/** What an editor would underline in a project. */
function typeErrorsIn(folder: string) {
  const { config } = ts.readConfigFile(path.join(folder, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const problems = [...errors, ...ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options))];
  return problems.map(({ file, messageText }) => [file?.fileName, messageText]);
}

test('the new site is strict, passes its test and has types, with nothing more installed', async () => {
  const site = path.join(project, 'site');
  const settings = await run(installed('.bin/samovar'), ['config', 'site']);
  for (const key of ['template.strict', 'server.etag', 'server.compress'])
    expect(settings).toMatch(new RegExp(`^${key}\\W+true`, 'm'));
  expect(JSON.parse(readFileSync(path.join(site, 'package.json'), 'utf8'))).toMatchObject({
    name: 'site',
    dependencies: { samovar: 'file:../node_modules/samovar' },
  });
  expect(await run('npm', ['test'], site)).toMatch(/ pass 1$/m);
  expect(typeErrorsIn(site)).toEqual([]);
});

test('a copy of the news example installs, passes its tests, has types, and starts with one command', async () => {
  const paper = path.join(project, 'paper');
  await run(installed('.bin/samovar'), ['init', paper, 'news']);
  await run('npm', INSTALL, paper);
  expect(await run('npm', ['test'], paper)).toMatch(/ pass [1-9]/);
  expect(typeErrorsIn(paper)).toEqual([]);

  const server = startInTerminal('npm start -- --port 0', { cwd: paper });
  const [, url] = await server.waitFor(/^Serving .* at (\S+)\n/m);
  expect(await (await fetch(`${url}/en/scores`)).text()).toContain('Saltmere Athletic');
  await server.stop();
}, 180_000);

test('an example compiles where it is installed', async () => {
  const contacts = installed('samovar/examples/contacts');
  const printed = await run(installed('.bin/samovar'), ['check', contacts, '--json', '--data', folderWith()]);
  expect(JSON.parse(printed)).toEqual([]);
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

test('it ships the manual, the grammar and the licence, and no state or tests of its own', () => {
  const files = readdirSync(installed('samovar'), { recursive: true, encoding: 'utf8' });
  const manual = readdirSync(path.join(REPOSITORY, 'docs')).map((name) => `docs/${name}`);
  expect(files).toEqual(
    expect.arrayContaining(['LICENSE', 'NOTICE', 'editors/vscode/tea.tmLanguage.json', ...manual]),
  );
  const ours = files.filter((file) => !/node_modules\/(?!@samovar)/.test(file));
  expect(ours.filter((file) => /^(?!examples).*\.test\.|\.samovar|tsbuildinfo/.test(file))).toEqual([]);
  expect(readFileSync(path.join(project, 'site/.gitignore'), 'utf8')).toContain('.samovar');
});
