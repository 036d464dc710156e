import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { type WatchedPage, openPage } from '@samovar/testing/browser';
import { listen } from '@samovar/testing/hosted-site';
import { type Server, startSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { type StandIn, startStandIn } from '../../examples/news/service/stand-in';
import { copyOfNews } from './site';

let minute = 10;
let service: StandIn;
let server: Server;
let page: WatchedPage;

/** The site's calls pass through here. They are held until this many are waiting together. */
let together = 1;
const waiting: (() => void)[] = [];
const gate = createServer((request, response) => {
  waiting.push(() => response.writeHead(307, { location: service.url + request.url }).end());
  if (waiting.length >= together) for (const pass of waiting.splice(0)) pass();
});

beforeAll(async () => {
  service = await startStandIn({ minute: () => minute });
  const env = {
    SERVICE_URL: `http://127.0.0.1:${await listen(gate)}`,
    PUBLIC_ORIGIN: 'https://post.example',
  };
  [server, page] = await Promise.all([
    startSamovar(['serve', await copyOfNews()], { env }, 150_000),
    openPage({ locale: 'ru-RU', viewport: { width: 360, height: 740 } }),
  ]);
}, 180_000);

afterEach(() => expect(page.scriptErrors).toEqual([]));
afterAll(() => service.close());

const visit = (address: string) => page.goto(server.url + address);
const texts = (selector: string) => page.locator(selector).allTextContents();

async function press(role: 'link' | 'button', name: string) {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).first().click()]);
}

/** Gives the text of some elements of a document, as the browser's XML parser reads it. */
async function xmlTexts(address: string, tag: string) {
  const xml = await (await fetch(server.url + address)).text();
  return page.evaluate(
    ([xml, tag]) => {
      const document = new DOMParser().parseFromString(xml, 'application/xml');
      if (document.querySelector('parsererror')) throw new Error('it is not well-formed');
      return [...document.querySelectorAll(tag)].map(({ textContent }) => textContent);
    },
    [xml, tag],
  );
}

test("the root leads to the browser's language, and a story is there in the other too", async () => {
  await visit('/');
  expect(page.url()).toBe(`${server.url}/ru`);
  expect(await page.innerText('.topline p')).toBe('11,5 °C Облачно');
  await press('link', 'Новый паром ходит так тихо, что на него опаздывают');
  expect(await page.innerText('.story time')).toMatch(/^17 октября 2025/);

  await press('link', 'English');
  expect(page.url()).toBe(`${server.url}/en/news/electric-ferry`);
  expect(await page.getAttribute('html', 'lang')).toBe('en');
  expect(await page.innerText('.story time')).toBe('17 October 2025');
  expect(await texts('.text p')).toHaveLength(4);
});

test('every page of the sitemap fits a phone, and all its assets are hashed and load', async () => {
  const addresses = (await xmlTexts('/sitemap.xml', 'loc')).map((url) =>
    url.replace('https://post.example', ''),
  );
  expect(addresses).toHaveLength(26);
  for (const address of addresses) {
    const status = (await visit(address))!.status();
    const seen = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      broken: [...document.images].filter(({ naturalWidth }) => naturalWidth === 0).length,
    }));
    expect({ address, status, ...seen }).toEqual({ address, status: 200, width: 360, broken: 0 });
  }
  const assets = await page.evaluate(() =>
    [...document.querySelectorAll('script, img, link[rel=stylesheet]')].map(
      (tag) => tag.getAttribute('src') ?? tag.getAttribute('href'),
    ),
  );
  for (const address of assets)
    expect((await fetch(server.url + address)).headers.get('cache-control')).toContain('immutable');
});

test('htmx updates the scores in place', async () => {
  await visit('/ru/scores');
  const derby = page.locator('.match').first();
  expect(await derby.locator('.club b').allTextContents()).toEqual(['0', '0']);
  await page.evaluate(() => (document.title = 'not reloaded'));
  minute = 45;
  await eventually(async () => expect(await derby.locator('.club b').allTextContents()).toEqual(['1', '1']));
  expect(await derby.locator('li').last().textContent()).toContain('Гол с пенальти');
  expect(await page.title()).toBe('not reloaded');
});

test.each([
  ['/en', 'class="match live"'],
  ['/ru/news/market-hall', 'Комментариев пока нет'],
])('%s asks for the weather, the table and its own data at once', async (address, own) => {
  await page.goto('about:blank');
  together = 3;
  const text = await (await fetch(server.url + address)).text();
  together = 1;
  for (const part of ['°C', '<table>', own]) expect(text).toContain(part);
});

test("the policy blocks a script without this response's nonce", async () => {
  const other = await openPage();
  const policyOf = async (address: string) =>
    (await other.goto(server.url + address))!.headers()['content-security-policy'];
  expect(await policyOf('/en')).not.toBe(await policyOf('/en'));
  expect(await policyOf('/nowhere')).toContain("script-src 'nonce-");
  await other.evaluate(() =>
    document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' })),
  );
  await eventually(() => expect(other.scriptErrors).toHaveLength(1));
  expect(await other.title()).not.toBe('ran');
  await other.close();
});

test('a comment is checked, shown again as typed, and then printed as text', async () => {
  const name = `<b>O'Key</b> & "Ёж"`;
  const text = '</textarea><script>alert(1)</script>\nمرحبا 你好';
  await visit('/ru/sport/late-winner');
  await page.getByLabel('Ваше имя').fill(name);
  await page.getByLabel('Ваш комментарий').fill('Ура');
  await press('button', 'Отправить');
  expect(await texts('.problem:not(:empty)')).toEqual(['Напишите от 10 до 1000 знаков.']);
  expect(await page.getByLabel('Ваше имя').inputValue()).toBe(name);

  await page.getByLabel('Ваш комментарий').fill(text);
  await press('button', 'Отправить');
  expect(await texts('#comments h2, .comment bdi, .comment p')).toEqual(['1 комментарий', name, text]);
  expect(await page.getByLabel('Ваше имя').inputValue()).toBe('');
});

test('a search is paged, and keeps its words', async () => {
  await visit('/en');
  await page.getByRole('searchbox').fill('HARBOUR & the');
  await press('button', 'Find');
  expect(await page.getByRole('status').textContent()).toBe('8 stories match HARBOUR & the.');
  expect(await texts('.teaser')).toHaveLength(5);
  await press('link', '2');
  expect(await texts('.teaser')).toHaveLength(3);

  await visit('/ru/search?q=черная+крыша');
  expect(await texts('.teaser h2')).toEqual(['На крытый рынок вернулся дневной свет']);
});

test('the feed holds HTML, and the table downloads as CSV', async () => {
  expect((await xmlTexts('/ru/feed.xml', 'content'))[0]).toMatch(/^<p>«Солтмир Атлетик»/);

  await visit('/ru/scores');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Скачать в CSV').click(),
  ]);
  const rows = parse(readFileSync(await download.path()));
  expect([rows[0], rows.at(-1)]).toEqual([
    ['Клуб', 'И', 'РМ', 'О'],
    ['Тайдвелл Парк', '12', '-14', '6'],
  ]);
});

test.each([
  ['/ru/nowhere', 'Такой страницы нет'],
  ['/ru/latest?page=3', 'Такой страницы нет'],
  ['/en/culture/late-winner', 'There is no such page'],
  ['/views/scores', 'There is no such page'],
  ['/articles/en/late-winner.md', 'There is no such page'],
])('%s is a 404 in its language', async (address, heading) => {
  expect((await visit(address))!.status()).toBe(404);
  expect(await page.innerText('h1')).toBe(heading);
});

test('without the service, stories are served and a comment is not lost', async () => {
  expect(server.output).not.toMatch(/"level":"(warn|error)"|warning:/);
  service.close();
  await visit('/en');
  expect(await page.innerText('.scoreboard')).toBe('Scores are not available at the moment.');

  await visit('/en/news/market-hall');
  await page.getByLabel('Your name').fill('A reader');
  await page.getByLabel('Your comment').fill('It is very bright.');
  await press('button', 'Post comment');
  expect(await page.getByRole('alert').textContent()).toContain('could not be saved');
  expect(await page.getByLabel('Your comment').inputValue()).toBe('It is very bright.');
});
