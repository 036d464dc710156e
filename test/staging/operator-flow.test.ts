// One cluster, taken through an operator's day. Each test leaves the sources equal to the live release.
import { readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { Cluster, type Node, startCluster } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';
import { AS_OPERATOR, bodyOf, ignoreProgress, printing, scrape, visit } from './helpers';

const RETENTION = 4;

let cluster: Cluster;
let edge: Node;

const live = async () => (await cluster.status()).release!;
const releases = () => cluster.call((client) => client.releases({ limit: 0 }));
const rollback = (release?: string) => cluster.call((client) => client.rollback({ release }, ignoreProgress));
const compile = () => cluster.call((client) => client.compile({ paths: [] }, ignoreProgress));
const homeSaying = (text: string) => ({ 'index.tea': printing('index', text) });

beforeAll(async () => {
  cluster = await startCluster({
    edges: 1,
    set: { 'cluster.retention': RETENTION },
    files: {
      ...homeSaying('home'),
      'news/today.tea': printing('today', 'today'),
      'card.tea': '<% template card(String title) %>[<% title %>]',
      'shop.tea': '<% template shop() call card("tea") %>',
      'public/site.css': 'old',
    },
  });
  edge = cluster.edges[0]!;
});

test('with no release yet, staging publishes the first', async () => {
  expect(await releases()).toMatchObject([{ operator: 'staging', state: 'live', changes: { added: 5 } }]);
  expect(await bodyOf(edge, '/shop')).toBe('[tea]');
});

test('a candidate is previewed by operators alone, and published as it was compiled', async () => {
  cluster.write(homeSaying('candidate'));
  const { code, stdout } = await cluster.run('compile', '--json');
  const { release, compiled, changes } = JSON.parse(stdout);
  expect({ code, compiled, changes }).toEqual({
    code: 0,
    compiled: 1,
    changes: [{ kind: 'template', path: 'index.tea', status: 'modified' }],
  });

  for (const url of ['/', '/system/preview/', '/system/preview?a=b']) {
    expect(await visit(cluster.staging, url, AS_OPERATOR)).toMatchObject({ release, body: 'candidate' });
    expect(await visit(cluster.staging, url, { redirect: 'manual' })).toMatchObject({ release: null });
  }
  expect(await bodyOf(edge, '/')).toBe('home');

  cluster.write(homeSaying('edited since'));
  expect((await cluster.run('publish', '--release', release.slice(0, 6))).code).toBe(0);
  expect(await visit(edge, '/')).toMatchObject({ release, body: 'candidate' });
  cluster.write(homeSaying('candidate'));
});

test('a failed compile leaves the candidate in the preview', async () => {
  cluster.write(homeSaying('<% nonsense() %>'));
  const { release, diagnostics } = await compile();
  expect(release).toBeUndefined();
  expect(diagnostics).toMatchObject([
    { file: 'index.tea', line: 1, excerpt: expect.stringContaining('nonsense') },
  ]);
  expect(await bodyOf(cluster.staging, '/', AS_OPERATOR)).toBe('candidate');
  cluster.write(homeSaying('candidate'));
});

test('a dry run lists the changes and makes none', async () => {
  const before = [await cluster.status(), await releases()] as const;
  cluster.write({ 'extra.tea': printing('extra', 'extra'), 'public/site.css': 'dry' });
  const { code, stdout } = await cluster.run('publish', '--dry-run');
  expect(code).toBe(0);
  expect(stdout).toMatch(/added +extra\.tea\n +modified +site\.css\nDry run/);

  const { release, candidate } = before[0];
  expect([await cluster.status(), await releases()]).toMatchObject([{ release, candidate }, before[1]]);
  expect((await visit(edge, '/extra')).status).toBe(404);
  await cluster.publish();
});

describe('a partial publish', () => {
  test('sends only what is chosen, whatever is wrong with the rest', async () => {
    rmSync(path.join(cluster.site, 'extra.tea'));
    const files = {
      ...homeSaying('<% broken'),
      'news/today.tea': printing('today', 'new'),
      'public/site.css': 'new',
    };
    const { result, changes } = await cluster.publish(files, { paths: ['news', 'extra.tea'] });

    expect([result, ...changes.map(({ path }) => path)]).toEqual(['done', 'extra.tea', 'news/today.tea']);
    const bodies = await Promise.all(['/news/today', '/', '/site.css'].map((url) => bodyOf(edge, url)));
    expect(bodies).toEqual(['new', 'candidate', 'dry']);
    expect((await visit(edge, '/extra')).status).toBe(404);
    await cluster.publish(homeSaying('home'));
  });

  test('is checked against the live version of its callers', async () => {
    const files = {
      'card.tea': '<% template card(String title, int price) %>[<% title %> <% price %>]',
      'shop.tea': '<% template shop() call card("tea", 3) %>',
    };
    expect(await cluster.publish(files, { paths: ['card.tea'] })).toMatchObject({
      result: 'compile-failed',
      compilation: { diagnostics: [{ file: 'shop.tea' }] },
    });
    expect(await bodyOf(edge, '/shop')).toBe('[tea]');

    await cluster.publish({}, { paths: ['card', path.join(cluster.site, 'shop.tea')] });
    expect(await bodyOf(edge, '/shop')).toBe('[tea 3]');
  });

  test('refuses a path that names nothing', async () => {
    await expect(cluster.publish({}, { paths: ['nwes'] })).rejects.toThrow(
      /no template, file or folder .* "nwes"/,
    );
  });
});

test('the history says who, when, what and why, and an unchanged site adds nothing to it', async () => {
  const { release } = await cluster.publish(homeSaying('sale'), { message: 'Spring \x1b[2J sale' });
  expect((await cluster.publish()).result).toBe('unchanged');

  const [latest] = await releases();
  expect(latest).toMatchObject({
    id: release,
    operator: 'token',
    changes: { modified: 1, paths: ['index.tea'] },
  });
  expect(Math.abs(Date.parse(latest!.time) - Date.now())).toBeLessThan(60_000);
  const { stdout } = await cluster.run('releases', '--limit', '1');
  expect(stdout.split('\n')[1]).toMatch(
    /^\w+ +live +[\d-]+ [\d:]+ +token +publish +index\.tea +Spring \ufffd\[2J sale$/,
  );
});

test('a rollback returns to the release before, or to the one named', async () => {
  const first = await live();
  const second = (await cluster.publish(homeSaying('second'))).release;
  await cluster.publish(homeSaying('third'));

  expect((await cluster.run('rollback')).stdout).toContain(`Rolled back to ${second}: live on 1 edge`);
  expect(await bodyOf(edge, '/')).toBe('second');
  await rollback(first);
  expect(await visit(edge, '/')).toMatchObject({ release: first, body: 'sale' });

  await expect(rollback('feedbeef')).rejects.toThrow('there is no release "feedbeef"');
  cluster.write(homeSaying('never published'));
  await expect(rollback((await compile()).release)).rejects.toThrow('has never been published');
  cluster.write(homeSaying('sale'));
});

test('a canary must be ended before the next publish, and is not what a later rollback returns to', async () => {
  const before = await live();
  await expect(cluster.call((client) => client.promote({}, ignoreProgress))).rejects.toThrow('no canary');
  await expect(cluster.publish({}, { canary: 10 })).rejects.toThrow('is live already');
  await expect(cluster.publish({}, { canary: 100 })).rejects.toThrow('from 1 to 99');

  const { release } = await cluster.publish(homeSaying('canary'), { canary: 10 });
  expect((await cluster.run('status')).stdout).toContain(`${release} for 10% of visitors`);
  await expect(cluster.publish()).rejects.toThrow(`canary ${release} is running`);

  expect(await rollback()).toMatchObject({ result: 'done', release: before });
  expect((await cluster.status()).canary).toBeUndefined();
  expect((await rollback()).release).not.toBe(release);
  await cluster.publish(homeSaying('sale'));
});

test('concurrent publishes take turns, each building on the last', async () => {
  const names = ['a', 'b', 'c'];
  const before = await live();
  for (const name of names) cluster.write({ [`${name}.tea`]: printing(name, name) });
  const outcomes = await Promise.all(names.map((name) => cluster.publish({}, { paths: [name] })));

  const chain = [
    before,
    ...(await releases())
      .slice(0, 3)
      .map(({ id }) => id)
      .reverse(),
  ];
  for (const { release, previous } of outcomes) expect(chain[chain.indexOf(release!) - 1]).toBe(previous);
  expect(await Promise.all(names.map((name) => bodyOf(edge, `/${name}`)))).toEqual(names);
});

test('progress is streamed', async () => {
  const stages = new Set<string>();
  cluster.write(homeSaying('progress'));
  await cluster.call((client) => client.publish({}, ({ stage }) => stages.add(stage)));
  expect([...stages]).toEqual(expect.arrayContaining(['reading', 'recording', 'announcing', 'switching']));
});

test('old releases are pruned from the disk', async () => {
  const isOnDisk = (text: string) =>
    readdirSync(path.join(cluster.data, 'staging'), { recursive: true, withFileTypes: true }).some(
      (entry) => entry.isFile() && readFileSync(path.join(entry.parentPath, entry.name)).includes(text),
    );
  const marker = 'soon forgotten. '.repeat(10_000);
  const { release } = await cluster.publish(homeSaying(marker));
  // Pruning goes on in the background, so a file may go between being listed and being read.
  await eventually(() => expect(isOnDisk(marker)).toBe(true));
  for (let version = 0; version < RETENTION; version++)
    await cluster.publish(homeSaying(`version ${version}`));

  await eventually(() => expect(isOnDisk(marker)).toBe(false));
  const states = (await releases()).slice(0, RETENTION + 1).map(({ state }) => state);
  expect(states).toEqual(['live', 'kept', 'kept', 'kept', 'pruned']);
  await expect(rollback(release)).rejects.toThrow(`release ${release} has been pruned`);
});

test('a release that an edge refuses shows in the metrics, beside the times, the queue and the lag', async () => {
  const before = await scrape(cluster.staging.opsUrl);
  const refused = await cluster.publish({
    'WEB-INF/teaservlet.properties': 'applications.Clock.class = ./clock.js#Clock',
    'WEB-INF/clock.js': 'export class Clock { /** @returns {string} */ noon() { return "12:00"; } }',
    ...homeSaying('<% noon() %>'),
  });
  expect(refused.result).toBe('refused');
  expect(await bodyOf(cluster.staging, '/', AS_OPERATOR)).toBe('12:00');
  expect(await scrape(cluster.staging.opsUrl)).toMatchObject({
    samovar_publish_refusals_total: 1,
    samovar_last_publish_refused: 1,
    'samovar_publishes_total{action="publish",result="refused"}': 1,
  });

  rmSync(path.join(cluster.site, 'WEB-INF'), { recursive: true });
  const { release } = await cluster.publish(homeSaying('measured'));
  const more = (name: string, by: number) => ({ [name]: before[name]! + by });
  expect(await scrape(cluster.staging.opsUrl)).toMatchObject({
    ...more('samovar_compile_duration_seconds_count{result="ok"}', 2),
    ...more('samovar_propagation_duration_seconds_count', 1),
    [`samovar_release_info{release="${release}",role="live"}`]: 1,
    [`samovar_edge_lag_seconds{edge="${(await cluster.status()).edges[0]!.id}"}`]: 0,
    'samovar_edges{health="healthy"}': 1,
    'samovar_queue_jobs{state="waiting"}': 0,
    samovar_last_publish_refused: 0,
    samovar_redis_connected: 1,
  });
});

test('after a restart staging has its history and the live sources, and publishes nothing by itself', async () => {
  const before = await releases();
  cluster.write({ ...homeSaying('not ready'), 'a.tea': printing('a', 'ready') });
  expect((await cluster.staging.stop()).code).toBe(0);
  await cluster.startStaging();
  expect(await releases()).toEqual(before);
  expect(await bodyOf(cluster.staging, '/', AS_OPERATOR)).toBe('measured');

  await cluster.publish({}, { paths: ['a.tea'] });
  expect([await bodyOf(edge, '/'), await bodyOf(edge, '/a')]).toEqual(['measured', 'ready']);
  await rollback(before[1]!.id);
  expect(await bodyOf(edge, '/')).toBe(`version ${RETENTION - 1}`);
});

test('a first publish that could not be carried out is tried again', async () => {
  const set = { 'cluster.name': 'late', 'template.path': '/tea' };
  const late = await Cluster.prepare({ redis: cluster.redis, set });
  await (await late.startStaging()).waitFor(/publish by staging: failed.*does not exist/);
  renameSync(folderWith(homeSaying('late')), path.join(late.site, 'tea'));
  await late.staging.waitFor(/publish by staging: done/);
  expect(await bodyOf(late.staging, '/', AS_OPERATOR)).toBe('late');
});
