// The pages as `serve` shows them, on a site that has no secrets.

import { folderWith, writeFiles } from '@samovar/testing/folders';
import { type Server, startSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { Operator } from './operator';
import { SHOP } from './shop';

const MARKUP = '<img src=x onerror=alert(1)>';

let site: string;
let server: Server;
let link: string;
let operator: Operator;

beforeAll(async () => {
  const many = Array.from({ length: 120 }, (_, at) => [
    `many/page${at}.tea`,
    `<% template page${at}() %>Page`,
  ]);
  site = folderWith({
    ...SHOP,
    ...Object.fromEntries(many),
    'WEB-INF/teaservlet.properties': SHOP['WEB-INF/teaservlet.properties'].replace(/admin \{.*/s, ''),
    'markup.tea': `<% template markup() %>${MARKUP}`,
  });
  server = await startSamovar(['serve', site], { env: { SAMOVAR_TOKEN: undefined } });
  [link] = await server.waitFor(/\/system\/console\?ticket=\S+/);
  operator = new Operator(server.url);
  await operator.get(link);
}, 120_000);

const textAt = async (query: string) => (await operator.page(query)).text;

test('the printed link works once', async () => {
  expect((await operator.page('dashboard')).status).toBe(200);
  const second = await new Operator(server.url).get(link);
  expect([second.status, second.text]).toEqual([401, expect.stringContaining('has been used already')]);
  expect((await operator.get(link)).location).toBe('/system/console?page=dashboard');
  expect((await new Operator(server.url).post('/system/login', { secret: '' })).status).toBe(401);
});

test("the site is open, and never sees the console's cookie", async () => {
  expect((await new Operator(server.url).get('/about')).html).toBe('Since 1901');
  expect(operator.cookiesFor('/about')).toBe('');
});

test.each([
  ['/system/console', '/system/console?page=instrumentation'],
  ['/system/teaservlet/Admin', '/system/console'],
  ['/system/teaservlet/Admin?page=logs', '/system/console?page=logs'],
  ['/system/console?page=viewer', '/system/console?page=templates'],
])('%s leads to %s', async (path, location) => {
  expect(await operator.get(path)).toMatchObject({ status: 302, location });
});

test.each([
  ['dashboard', 'Healthy edges'],
  ['compile', 'Nothing has changed'],
  ['cluster', 'healthy'],
  ['releases', 'live'],
  ['audit', 'admin log-in done from 127.0.0.1'],
  ['templates&q=card', 'Lines parts.card String card(Tea tea) 1 2 index 5:'],
  ['templates&q=since 19', 'about 1: <% template about() %>Since 1901'],
  ['templates&q=(]', 'No template matches'],
  ['templates&uses=Shop.findTea', 'tea String tea(String name) 0 3 1 template'],
  ['templates&folder=many&part=2', '120 templates · page 2 of 2'],
  ['templates&folder=many&part=-7', 'page 1 of 2'],
  ['viewer&name=index', 'Calls 2 layout parts.card Functions 1 Shop.getTeas'],
  ['viewer&name=layout', 'Called by 1 index'],
  ['functions&q=findtea', 'Tea findTea(String name) The tea of that name, or null. name As on its label.'],
  [
    'functions&q=in stock&application=Shop',
    'List<Tea> getTeas() Every tea in stock. Shop 1 template 1 function',
  ],
  ['applications&q=shelves', 'applications.Shop.init.password = ******** Returns List Tea'],
  ['type&name=shop.Tea', 'int grams The weight of one tin.'],
  ['type&name=java.util.Map', 'containsKey'],
  ['console', 'Scratch pad'],
  ['timelapse', 'Time line'],
  ['configuration&q=private', 'template.private parts/**, admin/** WEB-INF/teaservlet.properties:4'],
  ['servlet_engine', 'template.escape html default'],
  ['system_information', `Node.js ${process.version}`],
  ['echo_request&cups=2', 'cups 2'],
  ['admin.stock&tins=4', 'Hello, admin. Ordered 4 tins.'],
])('?page=%s shows %j', async (query, expected) => {
  const { status, text, html } = await operator.page(query);
  expect([status, text]).toEqual([200, expect.stringContaining(expected)]);
  expect(html).not.toMatch(/(src|href)="(https?:)?\/\//);
});

test.each([
  ['nonsense', 404, 'There is no such page.'],
  ['parts.card', 404, 'There is no such page.'],
  ['admin.missing', 404, 'has no template "admin.missing".'],
  ['viewer&name=missing', 404, 'The live release has no template "missing".'],
  ['type&name=constructor', 404, 'There is no type "constructor".'],
  ['diff&from=abcdef&to=fedcba', 404, 'There is no release "abcdef"'],
])('?page=%s is a %d', async (query, status, message) => {
  expect(await operator.page(query)).toMatchObject({ status, text: expect.stringContaining(message) });
});

test.each([
  'viewer&name=markup',
  'viewer&name=%',
  'templates&q=%',
  'template_info&name=%',
  'echo_request&%=%',
])('markup stays text in ?page=%s', async (query) => {
  const { html } = await operator.page(query.replaceAll('%', encodeURIComponent(MARKUP)));
  expect(html).toContain('onerror');
  expect(html).not.toContain('<img');
});

test("an application's download is passed on as it is", async () => {
  const { html, headers } = await operator.page('admin.export');
  expect([html, headers.get('content-type')]).toEqual(['name,grams', expect.stringContaining('text/csv')]);
});

test('a template is unused until something calls or requests it', async () => {
  const before = await textAt('janitor&q=t');
  expect(before).toMatch(/ parts\.forgotten .* tea .*int countTeas\(\)/);
  expect(before).not.toMatch(/ layout | parts\.card | admin\.stock |getTeas\(\) /);
  await operator.get('/tea?name=Assam');
  await eventually(async () => expect(await textAt('janitor&q=t')).not.toContain(' tea '));
});

test('a failing template is counted, and its stack links to the line', async () => {
  expect((await operator.get('/tea?name=Coffee')).status).toBe(500);
  await eventually(async () => expect(await textAt('instrumentation')).toMatch(/Failing All tea ?1 /));
  expect(await textAt('template_info&name=tea')).toMatch(/Errors ?1/);
  expect((await operator.page('logs&level=error')).html).toContain('name=tea#L3">tea (tea.tea:3)</a>');
});

test.each([
  ['getTeas().length * 21', 'Output Status 200, in .* 42'],
  ['<b><% 1 + 2 %></b>', 'Output .* <b>3</b>'],
  ["<% import shop\ntemplate about()\ncall parts.card(findTea('Assam'))", 'Output .* <li>Assam, 250 g</li>'],
  ['1\r\nfindTae()', 'snippet.tea:2:1 .*findTea'],
  ["\nfindTea('Coffee').grams", 'It failed as it ran .*cannot read grams of null .*snippet.tea:2'],
  ['', 'It printed nothing'],
])('the scratch pad runs %j', async (snippet, expected) => {
  expect((await operator.act('run', { snippet })).text).toMatch(new RegExp(expected));
});

test('an edit that changes no output leaves nothing to publish', async () => {
  writeFiles(site, { 'about.tea': `${SHOP['about.tea']}\n` });
  const { text } = await operator.act('compile', { scope: 'all' });
  expect(text).toMatch(/there is nothing to publish.*Nothing has changed/);
});

test('a binary file is listed without a diff', async () => {
  writeFiles(site, { 'public/logo.png': Uint8Array.of(137, 80, 0, 255) });
  expect(await textAt('compile')).toMatch(/logo\.png ?added Not text: 0 B before, 4 B after\./);
});

test('of many changes it lists some, but always those that were chosen', async () => {
  const names = Array.from({ length: 120 }, (_, at) => `page${at}`);
  writeFiles(
    site,
    Object.fromEntries(names.map((name) => [`many/${name}.tea`, `<% template ${name}() %>New`])),
  );
  const ticked = ({ html }) =>
    [...html.matchAll(/name="path" value="([^"]+)"[^>]* checked/g)].map(([, path]) => path);

  const all = await operator.page('compile');
  expect([all.text, ticked(all)]).toEqual([
    expect.stringMatching(/These are 100 of the changes.*121 changes/),
    [],
  ]);
  expect(ticked(await operator.page('compile&q=page99'))).toEqual(['many/page99.tea']);
  expect(ticked(await operator.act('compile', { scope: 'selected', path: 'many/page99.tea' }))).toEqual([
    'many/page99.tea',
  ]);
  expect(await textAt('diff&part=2')).toContain('121 changes · page 2 of 2');
});

test('compiling nothing is refused, and not taken for everything', async () => {
  expect((await operator.act('compile', { scope: 'selected' })).text).toContain('No change is selected.');
});

test('a page that was left open cannot publish over what has happened since', async () => {
  const { html } = await operator.act('compile', { scope: 'all' });
  const [sequence, release] = ['sequence', 'release'].map(
    (name) => html.match(`name="${name}" value="(\\w+)"`)![1],
  );
  writeFiles(site, { 'about.tea': '<% template about() %>Since 1902' });
  expect((await operator.act('publish')).text).toContain('is now live');

  expect((await operator.act('publish', { sequence, release })).text).toContain(
    'has changed the fleet since',
  );
  expect((await operator.act('promote', { sequence })).text).toContain('has changed the fleet since');
  expect((await operator.get('/about')).html).toBe('Since 1902');
});
