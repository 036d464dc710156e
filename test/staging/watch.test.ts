// An author at work, with the page open in a browser. The test never reloads it.
import { type WatchedPage, openPage } from '@samovar/testing/browser';
import { type Files, folderWith, writeFiles } from '@samovar/testing/folders';
import { type Server, startSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { setTimeout as sleep } from 'node:timers/promises';
import { bodyOf, printing, visit } from './helpers';

const home = (text: string) => ({
  'index.tea': printing('index', `<link rel="stylesheet" href="/site.css"><body>\n${text}\n</body>`),
});
const configuration = (tea: string) => ({
  'WEB-INF/teaservlet.properties': `applications.Menu.class = ./menu.ts#Menu\napplications.Menu.init.tea = ${tea}`,
});
const application = (members: string) => ({
  'WEB-INF/menu.ts': `import type { ApplicationConfig } from 'samovar';
    export class Menu {
      private name = '';
      init(config: ApplicationConfig): void { this.name = config.getInitParameter('tea') ?? ''; }
      tea(): string { return this.name; }
      ${members}
    }`,
});

let site: string;
let server: Server;
let page: WatchedPage;

async function saveAndSee(files: Files, text: string | RegExp) {
  writeFiles(site, files);
  await eventually(async () => expect(await page.innerText('body')).toMatch(text));
}

beforeAll(async () => {
  site = folderWith({
    ...home('<% tea() %>'),
    ...configuration('oolong'),
    ...application(''),
    'other.tea': printing('other', 'other'),
    'public/site.css': 'body { color: rgb(1, 1, 1) }',
  });
  [server, page] = await Promise.all([startSamovar(['serve', site, '--watch']), openPage()]);
  await page.goto(server.url);
});

afterAll(() => expect(page.scriptErrors).toEqual([]));

test('a template', () => saveAndSee(home('A cup of <% tea() %>'), 'A cup of oolong'));

test('a static file', async () => {
  writeFiles(site, { 'public/site.css': 'body { color: rgb(2, 2, 2) }' });
  await eventually(async () =>
    expect(await page.evaluate('getComputedStyle(document.body).color')).toBe('rgb(2, 2, 2)'),
  );
});

test('the configuration', () => saveAndSee(configuration('sencha'), 'A cup of sencha'));

test('a compile error shows in its source, as text, while other pages work', async () => {
  await saveAndSee(home('<b>Price:</b> <% price() %>'), /index\.tea:2:18[^]*<b>Price:<\/b> <% price\(\) %>/);
  expect((await visit(server, '/')).status).toBe(500);
  expect(await bodyOf(server, '/other')).toBe('other');
});

test('an application, whose new function mends the error', () =>
  saveAndSee(application('price(): number { return 3; }'), 'Price: 3'));

test("an error in a callee shows on its caller's page", async () => {
  await saveAndSee(
    { ...home('<% call part() %>'), 'part.tea': printing('part', '<% 1 + %>') },
    'part.tea:1:',
  );
  await saveAndSee({ 'part.tea': printing('part', 'mended') }, /^mended$/);
});

test('a fault shows in its source', async () => {
  const failing = '<% template part()\nzero = 0\n1 / zero %>';
  await saveAndSee({ 'part.tea': failing }, /by zero[^]*part\.tea:3[^]*1 \/ zero[^]*index\.tea:2/);
  expect(await page.innerText('mark')).toContain('1 / zero');
  await saveAndSee(home('<% tea() %>'), /^sencha$/);
});

test('a mistake in the configuration shows until it is mended', async () => {
  await saveAndSee(
    { 'WEB-INF/teaservlet.properties': '\nlimits.cpuTime = soon' },
    /teaservlet\.properties:2/,
  );
  await saveAndSee(configuration('assam'), /^assam$/);
});

test('an application that cannot be read or started shows until it is mended', async () => {
  await saveAndSee(application('unfinished(: {'), /menu\.ts:6:[^]*6 \| +unfinished\(: \{/);
  await saveAndSee(application('constructor() { throw new Error("no kettle"); }'), 'no kettle');
  await saveAndSee(application(''), /^assam$/);
});

test('an open page does not hold up a stop, and follows a restart', async () => {
  expect((await server.stop()).code).toBe(0);
  writeFiles(site, home('back again'));
  server = await startSamovar(['serve', site, '--watch', '--port', new URL(server.url).port]);
  await saveAndSee({}, 'back again');
});

test("an application's data file, but not one that it writes as it starts", async () => {
  const menu = `import { readFileSync, writeFileSync } from 'node:fs';
    export class Menu {
      private readonly name = readFileSync(__dirname + '/tea.txt', 'utf8');
      init(): void { writeFileSync(__dirname + '/started.txt', String(Date.now())); }
      tea(): string { return this.name; }
    }`;
  const folder = folderWith({
    ...home('<% tea() %>'),
    ...configuration(''),
    'WEB-INF/menu.ts': menu,
    'WEB-INF/tea.txt': 'assam',
  });
  const own = await startSamovar(['serve', folder, '--watch']);
  const restarts = () => own.output.split('restarted the applications').length - 1;
  await sleep(500);
  writeFiles(folder, { 'WEB-INF/tea.txt': 'darjeeling' });
  await eventually(async () => expect(await bodyOf(own, '/')).toContain('darjeeling'));
  await sleep(1000);
  expect(restarts()).toBe(1);
});

test('a page whose policy allows scripts only by a nonce is reloaded too', async () => {
  const policy = "default-src 'self'; style-src 'self' 'nonce-other'; script-src 'nonce-r4/nd+om=='";
  const guarded = (text: string) => home(`<% setHeader('Content-Security-Policy', "${policy}") %>${text}`);
  await page.goto(server.url);
  await saveAndSee(guarded('before'), 'before');
  await saveAndSee(guarded('after'), 'after');
});
