// Sites are built in one folder, and run from the release in another that has nothing of them.

import { buildOnce } from '@samovar/builder';
import { type LoadOptions, configWithoutSite, loadSite } from '@samovar/config';
import { Host, carriedSite } from '@samovar/host';
import { type Release, applicationsHashOf, applicationsOf, decodeApplications } from '@samovar/release';
import { builtinDeclarations } from '@samovar/signatures';
import { onCleanUp } from '@samovar/testing/cleanup';
import { type Files, folderWith, writeFiles } from '@samovar/testing/folders';
import { symlinkSync } from 'node:fs';
import path from 'node:path';

const SITE: Files = {
  'WEB-INF/teaservlet.properties': `
    release.applications = true
    release.external = native-esm, native-cjs
    server.port = 1234
    admin.value = \${ADMIN}
    cluster.redis.password = only-for-this-machine
    limits.wallTime = \${WALL_TIME}
    template.imports = ./text.ts
    plugins.Counter.class = ./counter.ts#Counter
    applications.App.class = ./app.ts#App
    applications.App.init.password = \${DB_PASSWORD}
    applications.App.init.greeting = "Hello \${name}, from \${REGION:nowhere}"
    applications.App.init.apiToken = written-in-the-clear`,
  'tsconfig.json':
    '{ "compilerOptions": { "verbatimModuleSyntax": true, "paths": { "@lib/*": ["./WEB-INF/lib/*"] } } }',
  'WEB-INF/lib/state.ts':
    'export interface State { starts: number }\nexport const state: State = await Promise.resolve({ starts: 0 });',
  'WEB-INF/lib/words.json': '{ "tea": "чай 茶" }',
  'WEB-INF/counter.ts': `import { State, state } from '@lib/state';
    export class Counter { init() { const shared: State = state; shared.starts++; } }`,
  'WEB-INF/text.ts': 'export function shout(text: string): string { return text.toUpperCase(); }',
  'WEB-INF/app.ts': `import { basename } from 'node:path';
    import { Html, type ApplicationConfig } from 'samovar';
    import modern from 'modern';
    import legacy from 'legacy';
    import esm, { named } from 'native-esm';
    import cjs from 'native-cjs';
    import { state } from '@lib/state.js';
    import words from './lib/words.json';

    function twice(_target: object, _name: string, descriptor: PropertyDescriptor) {
      const { value } = descriptor;
      descriptor.value = () => value().repeat(2);
    }
    export class App {
      init(config: ApplicationConfig) {
        config.getRoutes().get('/facts', async () => ({ json: {
          starts: state.starts,
          packages: [modern, legacy.speak('en'), esm, named, cjs.name],
          word: words.tea,
          names: [App.name, basename(__dirname), basename(import.meta.url)],
          decorated: this.echo(),
          lazy: (await import('./text')).shout('lazy'),
          password: config.getInitParameter('password'),
          greeting: config.getInitParameter('greeting'),
        } }));
      }
      @twice echo(): string { return 'ho'; }
      bold(): Html { return new Html('<b>'); }
    }`,
  'page.tea': `<% template page() bold() text.shout('tea') %>`,
};
const PACKAGES: Files = {
  'node_modules/modern/package.json':
    '{ "version": "1.0.0", "type": "module", "exports": { "import": "./index.js" } }',
  'node_modules/modern/index.js': 'export default "modern";\n//# sourceMappingURL=index.js.map\n',
  'node_modules/legacy/package.json': '{ "version": "2.0.0" }',
  'node_modules/legacy/index.js': `/*! A licence. */
    exports.speak = (language) => require('./words/' + language + '.js');
    exports.connect = () => require('optional-driver');`,
  'node_modules/legacy/words/en.js': 'module.exports = require("util").format("%s", "legacy");',
};
const NATIVE: Files = {
  'node_modules/native-esm/index.js':
    'Object.assign(exports, { __esModule: true, default: "esm", named: "named" });',
  'node_modules/native-cjs/index.js': 'module.exports = { name: "cjs" };',
};
const ENV = { DB_PASSWORD: 'from-the-edge', WALL_TIME: '7s' };

async function build(folder: string, options: LoadOptions = { env: {} }) {
  const built = await buildOnce(await loadSite(folder, { ...options, isBuildOnly: true }), {
    isForEdges: true,
  });
  expect(built.diagnostics).toEqual([]);
  return built;
}

function carried(release: Release, options: LoadOptions = { env: ENV }, files = NATIVE) {
  const machine = { ...configWithoutSite(options), root: folderWith(files) };
  return carriedSite(release, machine, builtinDeclarations());
}

const log = { debug() {}, info() {}, warn() {}, error() {} };
const site = folderWith({ ...SITE, ...PACKAGES });
let first: Awaited<ReturnType<typeof build>>;
beforeAll(async () => {
  first = await build(site, { env: { DB_PASSWORD: 'from-the-builder' }, set: { REGION: 'the-builder' } });
});

test('the bundle runs as the sources would', async () => {
  const host = await Host.start({ ...(await carried(first.release)), log });
  onCleanUp(() => host.stop());
  const live = host.load(first.release);
  expect(String((await live.fetch('/page')).body)).toBe('<b>TEA');
  expect(JSON.parse(String((await live.fetch('/facts')).body))).toEqual({
    starts: 1,
    packages: ['modern', 'legacy', 'esm', 'named', 'cjs'],
    word: 'чай 茶',
    names: ['App', 'WEB-INF', 'app.ts'],
    decorated: 'hoho',
    lazy: 'LAZY',
    password: 'from-the-edge',
    greeting: 'Hello ${name}, from nowhere',
  });
});

test('no variable, machine key or folder of the builder is in the release', () => {
  const everything = Buffer.concat([...first.release.artifacts.values()]).toString();
  expect(everything).toContain('${DB_PASSWORD}');
  for (const text of ['the-builder', 'only-for-this-machine', 'server.port', path.basename(site)])
    expect(everything).not.toContain(text);
});

test('a literal secret and a use of __dirname get a warning', () => {
  expect(first.warnings).toMatchObject([
    {
      message: expect.stringMatching(/^applications.App.init.apiToken looks like a secret/),
      place: { line: 13 },
    },
    { message: expect.stringMatching(/^WEB-INF\/app.ts uses __dirname/) },
  ]);
});

test("the edge's own keys win", async () => {
  const { settings } = (await carried(first.release)).site;
  expect([settings['limits.wallTime'], settings['server.port']]).toEqual([7000, 8080]);
  const own = await carried(first.release, { env: { DB_PASSWORD: 'x' }, set: { 'limits.wallTime': '9s' } });
  expect(own.site.settings['limits.wallTime']).toBe(9000);
});

test('a missing variable or package is refused by name', async () => {
  await expect(carried(first.release, { env: { WALL_TIME: '1s' } })).rejects.toThrow(
    'WEB-INF/teaservlet.properties:11: applications.App.init.password needs the variable DB_PASSWORD',
  );
  await expect(
    carried(first.release, { env: ENV }, { 'node_modules/native-cjs/index.js': '' }),
  ).rejects.toThrow('it needs the package native-esm of release.external');
});

test('an edge that lacks the feature names that before any function', () => {
  expect(first.release.manifest.requires[0]).toBe('feature release.applications');
});

test('a host with other applications refuses the release', async () => {
  const host = await Host.start({ site: configWithoutSite({}), declarations: builtinDeclarations(), log });
  expect(() => host.load(first.release)).toThrow('it carries applications');
});

test('the id is the same in another folder, with other line ends and packages that are installed elsewhere', async () => {
  const windows = Object.entries(SITE).map(([name, text]) => [
    `a b/ü/${name}`,
    String(text).replaceAll('\n', '\r\n'),
  ]);
  const other = folderWith(Object.fromEntries(windows));
  const store = folderWith(PACKAGES);
  symlinkSync(path.join(store, 'node_modules'), path.join(other, 'node_modules'));
  const { release } = await build(path.join(other, 'a b/ü'));
  expect(decodeApplications(applicationsOf(release)!)).toEqual(
    decodeApplications(applicationsOf(first.release)!),
  );
  expect(release.id).toBe(first.release.id);
});

test("a template leaves the applications' hash as it is, and a package changes it", async () => {
  writeFiles(site, { 'page.tea': '<% template page() %>other' });
  expect(applicationsHashOf((await build(site)).release)).toBe(applicationsHashOf(first.release));
  writeFiles(site, { 'node_modules/modern/index.js': 'export default "patched";' });
  expect(applicationsHashOf((await build(site)).release)).not.toBe(applicationsHashOf(first.release));
});

test.each([
  ['import "./missing";', /plugin\.js:1: cannot bundle the applications: Could not resolve ".\/missing"$/],
  ['import "addon";', /addon\/index\.js:1: .*"\.node".* name it in release\.external/],
])('%s cannot be bundled', async (source, message) => {
  const broken = folderWith({
    'WEB-INF/teaservlet.properties': 'release.applications = true\nplugins.P.class = ./plugin.js',
    'WEB-INF/plugin.js': source,
    'node_modules/addon/index.js': 'module.exports = require("./addon.node");',
    'node_modules/addon/addon.node': '',
  });
  await expect(build(broken)).rejects.toThrow(message);
});

test('zod and pg run from a bundle', async () => {
  const folder = folderWith({
    'WEB-INF/teaservlet.properties': 'release.applications = true\nplugins.P.class = ./plugin.ts',
    'WEB-INF/plugin.ts': `import { z } from 'zod';
      import pg from 'pg';
      export default { init() { throw new Error(new pg.Client({ port: z.coerce.number().parse('7') }).port + ' is the port'); } };`,
  });
  symlinkSync(path.resolve(__dirname, '../../node_modules'), path.join(folder, 'node_modules'));
  const code = await carried((await build(folder)).release, {}, {});
  await expect(Host.start({ ...code, log })).rejects.toThrow(
    'WEB-INF/plugin.ts:3: the plugin P did not start: 7 is the port',
  );
});
