import { type WatchedPage, openPage } from '@samovar/testing/browser';
import { folderWith } from '@samovar/testing/folders';
import { type Server, spawnSamovar } from '@samovar/testing/processes';
import { CONTACTS } from './visitor';

const data = folderWith();

/** More patient than `startSamovar`: creating the database takes ten seconds of a processor. */
async function serve(): Promise<Server> {
  const running = spawnSamovar(['serve', CONTACTS, '--data', data, '--port', '0'], {
    env: { DATABASE_URL: '' },
  });
  const [, url] = await running.waitFor(/^Serving .* at (\S+)\n/m, 'stdout', 150_000);
  return Object.assign(running, { url: url! });
}

let server: Server;
let page: WatchedPage;

beforeAll(async () => {
  server = await serve();
  page = await openPage();
}, 180_000);

/** Presses a link or a button, and waits for the page that it leads to. */
async function press(role: 'link' | 'button', name: string) {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).click()]);
}

async function submit(button: string, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields))
    await page.getByLabel(label, { exact: true }).fill(value);
  await press('button', button);
}

const problems = () => page.locator('.problem:not(:empty)').allTextContents();
const names = () => page.locator('.people strong').allTextContents();

test('a visitor registers and keeps an address book, which outlives a restart', async () => {
  const odd = `<b>O'Brien</b> & "Søn"`;
  await page.goto(server.url);
  await press('link', 'Create an account');
  await submit('Register', { 'User name': 'a', Password: 'short' });
  expect(await problems()).toEqual([
    'Use 3 to 60 letters or digits, with no spaces.',
    'Use at least 8 characters.',
  ]);
  await submit('Register', { 'User name': 'ada', Password: 'correct horse' });
  expect(await page.locator('.empty').textContent()).toContain('Nobody here yet');

  await press('link', 'Add a contact');
  await submit('Save', { Name: odd, Email: 'nowhere' });
  expect(await problems()).toEqual(['Enter an address such as ada@example.com.']);
  expect(await page.getByLabel('Name').inputValue()).toBe(odd);
  await submit('Save', { Email: 'obrien@example.com' });
  expect(await page.getByRole('status').textContent()).toBe(`Added ${odd}.`);
  for (const Name of ['Grace', 'Alan']) {
    await press('link', 'Add a contact');
    await submit('Save', { Name });
  }
  expect(await names()).toEqual([odd, 'Alan', 'Grace']);

  await submit('Search', { Search: 'GRA' });
  expect(await names()).toEqual(['Grace']);
  await press('link', 'Edit Grace');
  await submit('Save', { Name: 'Grace Hopper', Phone: '+1 202 555 0100' });
  await press('link', 'Edit Alan');
  await press('button', 'Delete this contact');
  expect(await names()).toEqual([odd, 'Grace Hopper']);

  await press('button', 'Log out');
  await page.goto(`${server.url}/contacts`);
  expect(page.url()).toBe(`${server.url}/login`);

  expect((await server.stop()).code).toBe(0);
  server = await serve();
  await page.goto(server.url);
  await submit('Log in', { 'User name': 'ada', Password: 'wrong horse' });
  expect(await problems()).toEqual(['Wrong name or password.']);
  await submit('Log in', { Password: 'correct horse' });
  expect(await names()).toEqual([odd, 'Grace Hopper']);
  expect(await page.locator('.phone').last().textContent()).toBe('+1 202 555 0100');
  expect(page.scriptErrors).toEqual([]);
}, 180_000);
