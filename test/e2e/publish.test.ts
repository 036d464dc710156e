// An operator's day, through the command line alone. Each test goes on from the one before.

import { readdirSync } from 'node:fs';
import path from 'node:path';
import { Cluster, type Node, isNameOf } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { runSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { fetchPage, textsAt } from './pages';

jest.setTimeout(180_000);

const application = (functions: string) => ({
  'WEB-INF/teaservlet.properties': 'applications.Shop.class = ./shop.ts#Shop\n',
  'WEB-INF/shop.ts': `export class Shop { getName(): string { return 'Tea & Co'; } ${functions} }`,
});
const APPLICATION = application('getPrice(): number { return 3; }');
const hello = (greeting: string) => ({
  'hello.tea': `<% template hello(String who) %>${greeting}, <% who %>, from <% getName() %>`,
});
const PAGE = '/hello?who=Ann';
const pageOf = (greeting: string) => `${greeting}, Ann, from Tea &amp; Co`;

const edgeSite = folderWith(APPLICATION);
const keys = folderWith();
const keyFile = (name: string) => path.join(keys, name);

let cluster: Cluster;
let edges: Node[];

const startStaging = (key: string) =>
  cluster.startStaging({ args: ['--key', keyFile(`${key}/private.pem`)] });
const startEdge = (trusted = ['first', 'second'], site = edgeSite) =>
  cluster.startEdge({ site, args: trusted.flatMap((key) => ['--public-key', keyFile(`${key}/public.pem`)]) });
const expectGreeting = async (greeting: string) =>
  expect(await textsAt(edges, PAGE)).toEqual(edges.map(() => pageOf(greeting)));

async function json(...args: string[]) {
  const { code, stdout, stderr } = await cluster.run(...args, '--json');
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return JSON.parse(stdout);
}

beforeAll(async () => {
  await Promise.all(['first', 'second'].map((name) => runSamovar(['keygen', keyFile(name)])));
  cluster = await Cluster.prepare({
    files: { ...APPLICATION, ...hello('Hello'), 'public/site.css': 'p { color: teal }' },
    // A publish then returns only when every edge has switched, however busy the machine.
    set: { 'cluster.deadline': '50s', 'cluster.timeout': '20s' },
  });
  edges = await Promise.all([startEdge(), startEdge()]);
});

test('edges answer 503 until staging starts and publishes the first release', async () => {
  expect((await fetchPage(edges[0], PAGE)).status).toBe(503);
  await startStaging('first');
  const release = await cluster.converged();

  for (const edge of edges) {
    expect(await fetchPage(edge, PAGE)).toMatchObject({ status: 200, release, text: pageOf('Hello') });
    expect(await fetchPage(edge, '/site.css')).toMatchObject({ status: 200, text: 'p { color: teal }' });
  }
  expect(readdirSync(edgeSite, { recursive: true }).filter((name) => /\.(tea|css)$/.test(`${name}`))).toEqual(
    [],
  );
});

test('an edit is invisible until it is published, and then both edges serve it', async () => {
  cluster.write(hello('Welcome'));
  const candidate = await json('compile');
  await expectGreeting('Hello');

  const { code, stdout } = await cluster.run('publish', '-m', 'A warmer greeting');
  expect({ code, stdout }).toEqual({
    code: 0,
    stdout: expect.stringContaining(`${candidate.release}: live on 2 edges`),
  });
  await expectGreeting('Welcome');
  const served = { release: candidate.release, health: 'healthy' };
  expect(await json('status')).toMatchObject({ release: candidate.release, edges: [served, served] });
});

test('a compile error names its place, and the edges serve what they did', async () => {
  cluster.write({ ...hello('Goodbye'), 'news/today.tea': '<% template today() %>\n<p><% getNane() %></p>' });
  const { code, stdout, stderr } = await cluster.run('publish');
  expect(code).toBe(1);
  expect(stdout + stderr).toMatch(/news\/today\.tea:2:7\b.*getNane/);
  await expectGreeting('Welcome');
});

test('an edge that starts later serves the current release, not the sources', async () => {
  const late = await startEdge();
  const release = await cluster.converged();
  expect(await fetchPage(late, PAGE)).toMatchObject({ release, text: pageOf('Welcome') });
  expect((await late.stop()).code).toBe(0);
});

test('a rollback takes the publish back, and the history tells of both', async () => {
  await json('rollback');
  await expectGreeting('Hello');
  const [rollback, publish, first] = await json('releases');
  expect(rollback).toMatchObject({ action: 'rollback', state: 'live', id: first.id });
  expect(publish).toMatchObject({ message: 'A warmer greeting', changes: { paths: ['hello.tea'] } });
});

test.each([
  ['lacks a function', ''],
  ['declares a function differently', 'getPrice(): string { return "3"; }'],
])('one edge that %s keeps the whole fleet where it is', async (_fault, functions) => {
  const outdated = await startEdge(undefined, folderWith(application(functions)));
  await cluster.converged();
  cluster.write({ 'news/today.tea': '<% template today() getPrice()' });

  expect(await cluster.run('publish')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/refused by .*getPrice/),
  });
  expect(await textsAt([...edges, outdated], PAGE)).toEqual(Array(3).fill(pageOf('Hello')));
  const status = await cluster.status();
  expect(status.edges.find(({ id }) => isNameOf(outdated, id))?.refusal?.reason).toContain('getPrice');
  await outdated.stop();
});

test('the key is replaced, once every edge accepts the new one', async () => {
  const forgotten = await startEdge(['first']);
  await cluster.converged();
  await cluster.staging.stop();
  await startStaging('second');
  await eventually(async () => expect((await cluster.status()).edges).toHaveLength(3));

  expect(await cluster.run('publish')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/refused by .*signature/),
  });
  expect((await fetchPage(forgotten, PAGE)).text).toBe(pageOf('Hello'));
  await forgotten.stop();

  edges.push(await startEdge(['second']));
  await cluster.converged();
  await json('publish');
  await expectGreeting('Goodbye');
});
