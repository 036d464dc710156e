import { startCluster } from '@samovar/testing/cluster';
import { startPostgres } from '@samovar/testing/postgres';
import { CONTACTS, Visitor } from './visitor';

let edges: string[];

beforeAll(async () => {
  // Staging and the edges start at once, and so race to make the tables.
  const cluster = await startCluster({ site: CONTACTS, env: { DATABASE_URL: await startPostgres() } });
  edges = cluster.edges.map(({ url }) => url);
}, 180_000);

async function registered(name: string, ...contacts: string[]) {
  const visitor = new Visitor(edges);
  expect(await visitor.enter('/register', name)).toMatchObject({ status: 303, location: '/contacts' });
  await visitor.get('/contacts/new');
  for (const contact of contacts)
    expect((await visitor.post('/contacts', { name: contact })).status).toBe(303);
  return visitor;
}

test('a whole visit works with each request on the other edge', async () => {
  const ada = await registered('ada', 'Grace', '100% Alan');
  expect((await ada.get('/contacts')).text).toContain('Added 100% Alan.');
  expect((await ada.get('/contacts')).text).not.toContain('Added');
  expect([...(await ada.contacts('%')).keys()]).toEqual(['100% Alan']);

  const contacts = await ada.contacts();
  await ada.post(contacts.get('Grace')!, {
    _method: 'PUT',
    name: 'Grace Hopper',
    email: 'grace@example.com',
  });
  await ada.post(contacts.get('100% Alan')!, { _method: 'DELETE' });

  const { cookie } = ada;
  await ada.post('/logout');
  const thief = Object.assign(new Visitor(edges), { cookie });
  expect((await thief.get('/contacts')).location).toBe('/login');

  expect((await ada.enter('/login', 'ada', 'wrong horse')).status).toBe(422);
  const before = ada.cookie;
  expect((await ada.enter('/login', 'ADA')).status).toBe(303);
  expect(ada.cookie).not.toBe(before);
  expect([...(await ada.contacts('EXAMPLE.com')).keys()]).toEqual(['Grace Hopper']);
  expect((await ada.contacts()).size).toBe(1);
});

test('names are in the order of the alphabet, whatever their case and accents', async () => {
  const zoe = await registered('Zoë', 'grace', 'Émilie', 'Zeno', 'Alan');
  expect([...(await zoe.contacts()).keys()]).toEqual(['Alan', 'Émilie', 'grace', 'Zeno']);
});

test("one user cannot reach another's contacts", async () => {
  const owner = await registered('owner', 'Secret Friend');
  const other = await registered('other', 'Own Friend');
  const page = (await owner.contacts()).get('Secret Friend')!;

  const attempts = [
    await other.get(page),
    await other.post(page, { _method: 'PUT', name: 'Stolen' }),
    await other.post(page, { _method: 'DELETE' }),
  ];
  expect(attempts.map(({ status }) => status)).toEqual([404, 404, 404]);
  expect(attempts.map(({ text }) => text).join()).not.toContain('Secret');
  for (const query of ['Secret', "' OR 1=1 --", '\0'])
    expect((await other.contacts(query)).has('Secret Friend')).toBe(false);
  expect([...(await other.contacts()).keys()]).toEqual(['Own Friend']);
  expect(await owner.contacts()).toEqual(new Map([['Secret Friend', page]]));
  expect((await new Visitor(edges).enter('/register', 'Owner', 'another password')).text).toContain(
    'That name is taken.',
  );
});

test('a stranger gets only the forms, and a form needs its token', async () => {
  const stranger = new Visitor(edges);
  for (const target of ['/contacts', '/contacts/', '/contacts/1', '/contacts/new', '/%63ontacts/1']) {
    expect([target, (await stranger.get(target)).location]).toEqual([target, '/login']);
  }
  expect((await stranger.get('/views/list')).status).toBe(404);

  const user = await registered('careful');
  expect((await user.post('/contacts', { name: 'Forged', _csrf: 'guess' })).status).toBe(403);
  expect((await user.contacts()).size).toBe(0);
  for (const id of ['abc', '99999999999999999999', '-1'])
    expect((await user.get(`/contacts/${id}`)).status).toBe(404);
});
