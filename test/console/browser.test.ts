// An operator's day, in a real browser against a real cluster. The tests run in order.

import { type WatchedPage, openPage } from '@samovar/testing/browser';
import { type Cluster, startCluster } from '@samovar/testing/cluster';
import { eventually } from '@samovar/testing/waiting';
import { SECRETS, SHOP, menuPage } from './shop';

let cluster: Cluster;
let page: WatchedPage;

beforeAll(async () => {
  [cluster, page] = await Promise.all([startCluster({ files: SHOP, edges: 2 }), openPage()]);
}, 180_000);

afterEach(() => expect(page.scriptErrors).toEqual([]));

const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
const follow = (name: string | RegExp) => page.getByRole('link', { name }).first().click();
const see = (text: string | RegExp) => page.getByRole('main').getByText(text).first().waitFor();
const box = (path: string) => page.getByRole('checkbox', { name: path, exact: true });

async function open(title: string) {
  await page.getByRole('navigation', { name: 'Console' }).getByRole('link', { name: title }).click();
  await page.getByRole('heading', { name: title, level: 1 }).waitFor();
  await page.waitForLoadState();
}

function expectServed(path: string, text: string) {
  return eventually(async () => {
    for (const { url } of cluster.edges) expect(await (await fetch(url + path)).text()).toContain(text);
  });
}

test('logs in, and arrives where it was going', async () => {
  await page.goto(`${cluster.staging.url}/system/console?page=compile`);
  await page.getByLabel('Password or token').fill('not it');
  await press('Log in');
  await see('That secret is wrong.');
  await page.getByLabel('Password or token').fill(SECRETS.publisher);
  await press('Log in');
  await see('Nothing has changed');
});

test('edits, compiles, fixes an error, previews and publishes some of the changes', async () => {
  cluster.write({
    'index.tea': menuPage('Try <% getTeas()[0].nmae %>'),
    'about.tea': '<% template about() %>Not ready yet',
  });
  await page.reload();
  expect(await page.locator('.line.removed').allInnerTexts()).toEqual([
    expect.stringContaining('Since 1901'),
    expect.stringContaining('<h1>Our teas</h1>'),
  ]);

  await box('about.tea').uncheck();
  await press('Compile selected');
  await see('The compile failed with 1 error.');
  await see('index.tea:3:25');
  // The error comes before the warning that tea.tea earns.
  expect(await page.locator('.flagged').first().innerText()).toBe('nmae');
  expect([await box('index.tea').isChecked(), await box('about.tea').isChecked()]).toEqual([true, false]);

  cluster.write({ 'index.tea': menuPage('Try <% getTeas()[0].name %>') });
  await press('Compile selected');
  await see(/Compiled in/);

  const [preview] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'Preview' }).click(),
  ]);
  await preview.waitForLoadState();
  const heading = preview.getByRole('heading', { name: 'Try Sencha' });
  expect(await heading.evaluate((element) => getComputedStyle(element).color)).toBe('rgb(0, 128, 0)');
  await preview.close();
  await expectServed('/', 'Our teas');

  await page.getByLabel('Message').fill('Suggest a tea');
  await press('Publish');
  await see(/is now\s+live/);
  await expectServed('/', 'Try Sencha');
  await expectServed('/about', 'Since 1901');
  await see('1 change');
});

test('finds it in the history, and rolls it back', async () => {
  await open('Releases');
  await page
    .getByRole('row', { name: /Suggest a tea.*by pat/ })
    .getByRole('link', { name: 'Changes' })
    .click();
  await page.locator('.line.added', { hasText: 'getTeas()[0].name' }).waitFor();

  await open('Releases');
  await follow(/^Roll back to/);
  await page.locator('.line.removed', { hasText: 'getTeas()[0].name' }).waitFor();
  await expectServed('/', 'Try Sencha');
  await page.getByLabel('Reason').fill('Sencha is sold out');
  await press(/^Roll back to/);
  await see(/is now\s+live/);
  await page.getByRole('row', { name: /Sencha is sold out.*rollback by pat/ }).waitFor();
  await expectServed('/', 'Our teas');

  await open('Audit trail');
  await page.getByRole('row', { name: 'pat rollback done' }).waitFor();
});

test('starts a canary, and promotes it', async () => {
  await open('Compile');
  await press('Compile all');
  await page.getByLabel('Percentage of visitors').fill('25');
  await press('Start a canary');
  await see(/served to 25% of visitors/);
  expect((await cluster.status()).canary).toMatchObject({ percent: 25 });

  for (let visitor = 0; visitor < 60; visitor++) await fetch(cluster.edges[0].url);
  await page.getByRole('row', { name: /^Canary [1-9]\d* 0% 0% [\d.]+ ms/ }).waitFor();

  await press('Promote to everyone');
  await see(/is now\s+live/);
  await expectServed('/about', 'Not ready yet');
});

test('shows progress while an edge is slow to answer', async () => {
  const [edge] = cluster.edges;
  await open('Releases');
  await follow(/^Roll back to/);
  edge.signal('SIGSTOP');
  try {
    await press(/^Roll back to/);
    await page.getByRole('progressbar').waitFor();
    await see(/is now\s+live/);
    await see('it did not answer in time');
  } finally {
    edge.signal('SIGCONT');
  }
  await cluster.converged();
});

test("is stopped from undoing a colleague's rollback, and goes ahead anyway, on a phone", async () => {
  const { release: before } = await cluster.status();
  await cluster.call((client) => client.rollback({ force: true }, () => {}));
  const desktop = page.viewportSize()!;
  await page.setViewportSize({ width: 375, height: 700 });
  await open('Releases');
  const restore = (await page.getByRole('link', { name: 'Restore…' }).first().boundingBox())!;
  expect(restore.x + restore.width).toBeLessThan(375);

  await follow(/^Roll back to/);
  await press(/^Roll back to/);
  await see(/Nothing was changed.*token rolled back to/s);
  await press('Go ahead anyway');
  await see(/is now\s+live/);
  expect((await cluster.status()).release).toBe(before);
  await page.setViewportSize(desktop);
});

test('watches requests and a refusal arrive, without reloading', async () => {
  await open('Cluster');
  await page.evaluate(() => (document.body.dataset.isSamePage = 'yes'));
  const [edge] = cluster.edges;
  await fetch(`${edge.url}/tea?name=Coffee`);
  const errors = page
    .getByRole('row', { name: `:${new URL(edge.url).port}` })
    .getByRole('cell')
    .nth(7);
  await eventually(async () => expect(await errors.innerText()).toBe('1'));

  const { result } = await cluster.publish({
    'WEB-INF/shop.ts': SHOP['WEB-INF/shop.ts'].replace('countTeas', 'onlyOnStaging'),
    'about.tea': '<% template about() onlyOnStaging()',
  });
  expect(result).toMatch(/refused/i);
  await page
    .getByRole('row', { name: /Refused.*incompatible.*onlyOnStaging/ })
    .first()
    .waitFor();
  expect(await page.locator('body').getAttribute('data-is-same-page')).toBe('yes');
});

test("follows an edge's stack to the line that failed", async () => {
  await open('Logs');
  await page.getByRole('link', { name: 'tea (tea.tea:3)' }).click();
  expect(await page.locator('.line:target').innerText()).toContain('findTea(name).grams');
});

test("finds the request on a visitor's error page among the repeats of its fault", async () => {
  const fail = async (url: string) =>
    /Request ([\w-]+)/.exec(await (await fetch(`${url}/tea?name=Cocoa`)).text())![1]!;
  const id = await fail(cluster.edges[1].url);
  for (let visitor = 0; visitor < 40; visitor++) await fail(cluster.edges[visitor % 2].url);
  const { release } = await cluster.status();

  await open('Logs');
  await page.getByRole('searchbox').fill(id);
  await page
    .getByRole('row', { name: new RegExp(`42 times.*2 edges ${release}.*/tea request ${id}`) })
    .waitFor();
});

test('filters a long list of changes, chooses those shown, and opens a diff on demand', async () => {
  const names = [...'abcdefghij'];
  cluster.write(
    Object.fromEntries(names.map((name) => [`more/${name}.tea`, `<% template ${name}() %>Page ${name}`])),
  );
  await open('Compile');
  await page.getByLabel('Filter by path').fill('more/');
  await page.getByLabel('Select all that are shown').uncheck();
  await see('2 selected');
  expect(await box('about.tea').count()).toBe(0);
  await page.getByText('more/j.tea').click();
  await see('Page j');
});

test('gets about by keyboard alone', async () => {
  await open('Overview');
  await page.keyboard.type('gt');
  await page.waitForURL(/page=templates/);
  await page.locator('summary', { hasText: 'parts' }).press('Enter');
  await page.getByRole('link', { name: 'forgotten', exact: true }).waitFor();

  await page.keyboard.type('/card');
  await see('2 templates');
  await page.keyboard.press('Escape');
  await page.keyboard.type('gp');
  await page.waitForURL(/page=console/);
  await page.getByLabel('Snippet').fill('6 * 7');
  await page.keyboard.press('Control+Enter');
  expect(await page.locator('.output').innerText()).toBe('42');
});

test("uses an application's own page", async () => {
  await open('Stock');
  await press('Order');
  await see('Hello, pat. Ordered 3 tins.');
});

test("keeps its windows and its pages from the preview's scripts", async () => {
  const preview = await page.context().newPage();
  await preview.goto(`${cluster.staging.url}/system/preview/headers`);
  const [opened] = await Promise.all([
    preview.waitForEvent('popup'),
    preview.evaluate(() => void (globalThis.opened = window.open('/system/console?page=audit'))),
  ]);
  await opened.getByRole('heading', { name: 'Audit trail' }).waitFor();
  expect(await preview.evaluate(() => globalThis.opened.closed)).toBe(true);
  expect(await preview.evaluate(async () => (await fetch('/system/console?page=audit')).status)).toBe(403);
  await expect(preview.evaluate(() => navigator.serviceWorker.register('/worker.js'))).rejects.toThrow(
    '(403)',
  );
  await Promise.all([opened.close(), preview.close()]);
});

test('follows the system into the dark, and remembers being told otherwise', async () => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await open('Overview');
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);
  await press('Switch between light and dark');
  await page.reload();
  expect(await background()).toBe(light);
});

test('says so when staging stops answering', async () => {
  await open('Cluster');
  await cluster.staging.stop();
  await see('The server is not answering');
});
