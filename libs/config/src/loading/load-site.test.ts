import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { type LoadOptions, listSettings, loadSite, valuesOf } from '..';
import { folderWith } from '@samovar/testing/folders';

const MAIN = 'WEB-INF/teaservlet.properties';

async function load(files: Record<string, string>, options: LoadOptions = {}) {
  const site = await loadSite(folderWith(files), { env: {}, ...options });
  const warnings = site.warnings.map(({ message }) => message);
  return { ...site, site, warnings, values: Object.fromEntries(valuesOf(site.properties)) };
}

const webXml = (name: string, value: string) => `<web-app>
  <servlet><servlet-class>other.Servlet</servlet-class>
    <init-param><param-name>theirs</param-name><param-value>1</param-value></init-param></servlet>
  <servlet><servlet-class>org.teatrove.teaservlet.TeaServlet</servlet-class>
    <init-param><param-name>${name}</param-name><param-value>${value}</param-value></init-param></servlet>
</web-app>`;

describe('finding the files', () => {
  test('a bare folder is a site', async () => {
    const { settings, root, warnings } = await load({});
    expect(settings).toMatchObject({ 'template.path': [root], 'template.escape': 'html' });
    expect(warnings).toEqual([]);
  });

  test('the default file may be in any letter case', async () => {
    const { settings } = await load({ 'WEB-INF/TeaServlet.properties': 'template.default = home' });
    expect(settings['template.default']).toBe('home');
  });

  test('a small file cannot expand without bound', async () => {
    const uses = Array.from({ length: 100 }, (_, index) => `key${index} = \${big}`).join('\n');
    const text = `substitutions.properties.big = ${'x'.repeat(100_000)}\n${uses}`;
    await expect(load({ [MAIN]: text })).rejects.toThrow(
      /properties:42: substitution makes this file too large/,
    );
  });

  test('a missing folder is not', async () => {
    await expect(loadSite(path.join(folderWith({}), 'none'))).rejects.toThrow('no such site');
  });

  test('XML is preferred to properties', async () => {
    const { values } = await load({ 'WEB-INF/teaservlet.xml': '<t><a>xml</a></t>', [MAIN]: 'a = 1\nb = 2' });
    expect([values.a, values.b]).toEqual(['xml', undefined]);
  });

  test("web.xml's parameters choose the file", async () => {
    const files = {
      'WEB-INF/web.xml': webXml('properties.file', '/WEB-INF/${environment:DEV}/teaservlet.xml'),
      'WEB-INF/DEV/teaservlet.xml': '<t><stage>dev</stage></t>',
      'WEB-INF/PROD/teaservlet.xml': '<t><stage>prod</stage></t>',
    };
    expect((await load(files)).values.stage).toBe('dev');
    const { values } = await load(files, { set: { environment: 'PROD' } });
    expect([values.stage, values.theirs]).toEqual(['prod', undefined]);
  });

  test('files chain, the later winning, and a cycle stops', async () => {
    const { values, files } = await load({
      [MAIN]: 'a = 1\nb = 1\nproperties.file = next.xml',
      'WEB-INF/next.xml': `<t><b>2</b><properties.file>/${MAIN}</properties.file></t>`,
    });
    expect(values).toMatchObject({ a: '1', b: '2' });
    expect(files).toHaveLength(2);
  });

  test('a missing link is blamed on the line that names it', async () => {
    await expect(load({ [MAIN]: '\nproperties.file = /gone.xml' })).rejects.toThrow(
      /teaservlet.properties:2: cannot read .*gone.xml: there is no such file/,
    );
  });

  test('a chain may lead to URLs', async () => {
    const pages = new Map([
      ['/conf/a.xml?v=1', '<t><a>1</a><properties.file>b.properties</properties.file></t>'],
      ['/conf/b.properties', 'b = 2'],
    ]);
    const server = createServer(({ url = '' }, response) =>
      response.writeHead(pages.has(url) ? 200 : 404, { connection: 'close' }).end(pages.get(url)),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const base = `http://me:hunter2@127.0.0.1:${(server.address() as AddressInfo).port}/conf`;
    try {
      const { values, site } = await load({ [MAIN]: `properties.file = ${base}/a.xml?v=1` });
      expect(values).toMatchObject({ a: '1', b: '2' });
      expect(JSON.stringify(listSettings(site))).not.toContain('hunter2');
      await expect(load({ [MAIN]: `properties.file = ${base}/none` })).rejects.toThrow('answered 404');
    } finally {
      server.close();
    }
  });
});

describe('substitution', () => {
  test("later sources win, and a file's own apply to it", async () => {
    const each = (names: string, value: string) =>
      Object.fromEntries([...names].map((name) => [name, value]));
    const { values } = await load(
      {
        [MAIN]: `all = \${a} \${b} \${c} \${d} \${e}
          substitutions { file = \${which}.properties
            factory { class = ./vars.ts#Vars
                      init.word = factory }
            properties { e = inline
                         which = vars } }`,
        'WEB-INF/vars.properties': 'c = file\nd = file\ne = file',
        'WEB-INF/vars.ts': `export class Vars {
          constructor(private init: Map<string, string>) {}
          async createProperties() { return { d: this.init.get('word'), e: 'factory' }; } }`,
      },
      { env: each('abcde', 'env'), set: each('bcde', 'set') },
    );
    expect(values.all).toBe('env set file factory inline');
  });

  test.each([
    ['substitutions.env', 'off set'],
    ['substititions.env', 'off set'],
    ['substitutions.system', 'env off'],
  ])('%s can be turned off', async (key, expected) => {
    const files = { [MAIN]: `${key} = false\nall = \${a:off} \${b:off}` };
    expect((await load(files, { env: { a: 'env' }, set: { b: 'set' } })).values.all).toBe(expected);
  });

  test('an undefined variable cannot become a secret', async () => {
    await expect(load({ [MAIN]: 'admin.value = ${PASSWORD}' })).rejects.toThrow(
      'Define the variable PASSWORD',
    );
  });
});

test('a flag beats --set, which beats a factory, which beats the file', async () => {
  const { values } = await load(
    {
      [MAIN]: 'a = file\nb = file\nc = file\nd = file\nproperties.factory.class = ./more.js',
      'WEB-INF/more.js': `export default class {
        createProperties() { return new Map([['b', 'factory'], ['c', 'factory'], ['n', { deep: 5 }]]); } }`,
    },
    { set: { c: 'set', d: 'set' }, flags: { d: { flag: '--d', value: 'flag' } } },
  );
  expect(values).toMatchObject({ a: 'file', b: 'factory', c: 'set', d: 'flag', 'n.deep': '5' });
});

test.each([
  ['./WEB-INF/app.ts#App', 'the site', ''],
  ['./app.ts#App', 'WEB-INF', 'WEB-INF'],
  ['./package.json', 'the working folder', process.cwd()],
  ['./none.ts#App', 'the working folder', process.cwd()],
])('the module %s of --set starts at %s', async (reference, _, base) => {
  const { root, applications } = await load(
    { 'WEB-INF/app.ts': '', 'package.json': '{}' },
    { set: { 'applications.A.class': reference, 'applications.A.init.contextClass': reference } },
  );
  const bases = [applications[0]?.class, applications[0]?.contextClass].map((each) => each?.origin.base);
  expect(bases).toEqual([path.resolve(root, base), path.resolve(root, base)]);
});

describe('settings', () => {
  test('are typed, in either spelling', async () => {
    const { settings, warnings } = await load({
      [MAIN]:
        'templates { default = home\n autocompile = TRUE\n server.timeout = 2s }\nserver.port = ${PORT:}',
    });
    expect(settings).toMatchObject({
      'template.default': 'home',
      autocompile: true,
      'template.server.timeout': 2000,
      'server.port': 8080,
    });
    expect(warnings).toEqual([]);
  });

  test.each([
    ['autocompile = yes', 'autocompile must be true or false, not "yes"'],
    ['server.port = 70000', 'server.port must be a whole number from 0 to 65535'],
    ['template.escape = xml', 'template.escape must be "html" or "none"'],
    ['template.server.timeout = soon', 'template.server.timeout must be a duration'],
    ['template.file.encoding = klingon', 'template.file.encoding: unknown encoding'],
    ['template.path = ftp://host/x', 'template.path: cannot read from a "ftp:" location'],
  ])('%s stops the start', async (line, problem) => {
    await expect(load({ [MAIN]: `\n${line}` })).rejects.toThrow(`teaservlet.properties:2: ${problem}`);
  });

  test('locations become paths and URLs', async () => {
    const outside = folderWith({});
    const { settings, root } = await load({
      [MAIN]: `template.path = /a; web:/b, file:${outside}; file://${outside}; ${outside}; http://host/t; classpath:x.y`,
      'WEB-INF/classes/x/y/t.tea': '',
    });
    const inSite = (name: string) => path.join(root, name);
    expect(settings['template.path']).toEqual([
      ...[inSite('a'), inSite('b'), outside, outside, outside],
      ...['http://host/t', inSite('WEB-INF/classes/x/y')],
    ]);
  });

  test('WEB-INF/tea is the root if none is set', async () => {
    const { settings, root } = await load({ 'WEB-INF/tea/index.tea': '' });
    expect(settings['template.path']).toEqual([path.join(root, 'WEB-INF/tea')]);
  });
});

describe('warnings', () => {
  test.each([
    ['template.defualt', 'template.default'],
    ['tempalte.path', 'template.path'],
    ['applications.Shop.clas', 'applications.Shop.class'],
    ['autocompil', 'autocompile'],
  ])('%s suggests %s', async (name, nearest) => {
    expect((await load({ [MAIN]: `${name} = x` })).warnings).toEqual([
      `unknown key ${name}; did you mean ${nearest}?`,
    ]);
  });

  test("an application's own keys give none", async () => {
    expect((await load({ [MAIN]: 'shop.currency = EUR\nenvironment = PROD' })).warnings).toEqual([]);
  });

  test('a no-break space, as pasted from a web page, gives one', async () => {
    expect((await load({ [MAIN]: 'a =\u00a01' })).warnings).toEqual([
      expect.stringContaining('no-break space'),
    ]);
  });

  test('multicast and RMI give one, naming Redis', async () => {
    const { warnings } = await load({
      [MAIN]: 'cluster { rmi.port = 1\n multicast { port = 2\n group = g } }',
    });
    expect(warnings).toEqual([expect.stringContaining('--redis')]);
  });
});

describe('libraries', () => {
  const library = (name: string, text: string, dependencies = {}) => ({
    [`node_modules/${name}/package.json`]: JSON.stringify({ dependencies }),
    [`node_modules/${name}/META-INF/teaservlet.properties`]: text,
  });
  const files = {
    'package.json': '{ "dependencies": { "kit": "1", "absent": "1" } }',
    ...library(
      'kit',
      'a = kit\nb = ${B}\ntemplates { path = /tea\n imports = kit }\napplications.Kit.class = ../kit.js#Kit',
      { base: '1' },
    ),
    ...library('base', 'b = base\nc = base\nassets.path = /static'),
    ...library('stray', 'stray = true'),
  };

  test('supply what is missing and append to paths', async () => {
    const { values, settings, applications, root } = await load(
      { ...files, [MAIN]: 'a = site\ntemplate.imports = own\napplications.Own.class = ./own.ts#Own' },
      { env: { B: 'kit' } },
    );
    expect([values.a, values.b, values.c, values.stray]).toEqual(['site', 'kit', 'base', undefined]);
    expect(settings).toMatchObject({
      'template.path': [root, path.join(root, 'node_modules/kit/tea')],
      'template.imports': ['own', 'kit'],
      'assets.path': [path.join(root, 'node_modules/base/static')],
    });
    expect(
      applications.map(({ name, class: { origin } }) => [name, path.relative(root, origin.base)]),
    ).toEqual([
      ['Own', 'WEB-INF'],
      ['Kit', 'node_modules/kit/META-INF'],
    ]);
  });

  test("a site switches a library's application off with an empty class", async () => {
    const { applications, warnings } = await load({ ...files, [MAIN]: 'applications.Kit.class =' });
    expect([applications, warnings]).toEqual([[], []]);
  });
});

test("a plugin's settings may come from other files", async () => {
  const { plugins } = await load({
    [MAIN]: `plugins { properties.file = defaults.properties
      Db { class = ./db.ts#Db
           init { a = own\n b = own\n c = own }
           externalProperty = all.xml\n externalPluginName = database\n propertyInjector = db.properties } }`,
    'WEB-INF/defaults.properties': 'Db.init { a = default\n z = default }',
    'WEB-INF/all.xml': '<t><database><b>external</b></database><other><a>no</a></other></t>',
    'WEB-INF/db.properties': 'c = injected',
  });
  expect(plugins.map(({ init }) => Object.fromEntries(valuesOf(init)))).toEqual([
    { a: 'own', b: 'external', c: 'injected', z: 'default' },
  ]);
});

test('a listing gives origins and hides secrets', async () => {
  const { site } = await load(
    {
      [MAIN]: `admin { key = door\n value = hunter2 }
        applications.A.init { dbPassword = hunter2\n apiKey = hunter2\n monkey = visible }
        cluster.redis.url = redis://:hunter2@cache:6379`,
    },
    { env: { SAMOVAR_TOKEN: 'hunter2' }, set: { DB_PASS: 'hunter2' } },
  );
  const listed = listSettings(site);
  expect(JSON.stringify(listed)).not.toContain('hunter2');
  expect(listed).toEqual(
    expect.arrayContaining([
      { key: 'admin.key', value: 'door', source: expect.stringMatching(/teaservlet.properties:1$/) },
      { key: 'applications.A.init.monkey', value: 'visible', source: expect.any(String) },
      { key: 'cluster.redis.url', value: 'redis://:********@cache:6379', source: expect.any(String) },
      { key: 'staging.token', value: '********', source: '$SAMOVAR_TOKEN' },
      { key: 'template.default', value: 'index', source: 'default' },
    ]),
  );
});
