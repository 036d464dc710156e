import { loadSite } from '@samovar/config';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { CompileThread } from './compile-thread';
import { ThreadClient } from './thread-client';

const root = folderWith();
const save = (name: string, text: string) =>
  writeFiles(root, { [`${name}.tea`]: `<% template ${name}() %>${text}` });
const ALL = { kind: 'all' } as const;
let thread: CompileThread;
let other: CompileThread;
let client: ThreadClient;

beforeAll(async () => {
  for (const name of ['a', 'b', 'c']) save(name, name);
  const site = await loadSite(root, {});
  [thread, other, client] = [new CompileThread(site), new CompileThread(site), new ThreadClient(site)];
});

afterAll(async () => {
  await Promise.all([thread.close(), other.close(), client.terminate()]);
});

test('a reply carries only what differs from the build that the caller holds', async () => {
  const deltaFrom = async (held?: string) => {
    const reply = await client.request('compile', { selection: ALL, held, minToDistribute: Infinity });
    if (reply.kind !== 'built') throw new Error(reply.kind);
    return reply.delta;
  };
  const first = await deltaFrom();
  save('a', 'edited');
  expect([...(await deltaFrom(first.id)).templates.keys()]).toEqual(['a']);
  expect([...(await deltaFrom('unknown')).templates.keys()].sort()).toEqual(['a', 'b', 'c']);
}, 60_000);

test('a thread can compile shards of the compile that it is waiting on', async () => {
  const shards: string[] = [];
  const { ok, compiled } = await thread.compile(ALL, {
    distributor: {
      minTemplates: 3,
      async distribute({ sources }) {
        shards.push(await thread.compileShard(['a'], 'hash', async () => sources));
        shards.push(await thread.compileShard(['b'], 'hash', () => Promise.reject(new Error('sent twice'))));
        return shards;
      },
    },
  });
  expect([ok, compiled]).toEqual([true, 3]);
  expect(shards.map((json) => JSON.parse(json))).toMatchObject([[{ name: 'a' }], [{ name: 'b' }]]);
}, 60_000);

test('requests may overlap, and may build on a release that the thread has never seen', async () => {
  const base = (await thread.compile(ALL)).bundle;
  save('b', 'new');
  save('c', 'new');
  const results = await Promise.all(
    ['b', 'c'].map((name) => other.compile({ kind: 'names', names: [name] }, { base })),
  );
  const texts = results.map(({ bundle }) =>
    ['b', 'c'].map((name) => bundle.snapshot.templates.get(name)!.text.split('%>')[1]),
  );
  expect(texts).toEqual([
    ['new', 'c'],
    ['b', 'new'],
  ]);
}, 60_000);
