// Ordinary commands that could do harm, typed by two operators against one cluster.
import { cpSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { settingsWithoutSite } from '@samovar/config';
import { ControlClient } from '@samovar/control';
import { onCleanUp } from '@samovar/testing/cleanup';
import { type Cluster, type Node, TOKEN, startCluster } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';
import { Operator } from '../console/operator';
import { bodyOf, ignoreProgress as quiet, printing, scrape } from '../staging/helpers';

const BOB = 'the-token-of-bob-0123456789abcdef';
const home = (text: string) => ({ 'tea/index.tea': printing('index', text) });
const page = (name: string, text = name) => ({ [`tea/${name}.tea`]: printing(name, text) });

let cluster: Cluster;
let edge: Node;
/** The operator called `token`, who also runs the commands. */
let ada: ControlClient;
let bob: ControlClient;

function clientOf(token: string) {
  const set = { 'staging.address': cluster.address };
  const client = new ControlClient(settingsWithoutSite({ set, env: { SAMOVAR_TOKEN: token } }));
  onCleanUp(() => client.close());
  return client;
}

const publish = async (text: string, request = {}) => (await cluster.publish(home(text), request)).release!;
const served = () => bodyOf(edge, '/');
const auditTrail = async () => (await (await Operator.loggedIn(cluster.staging.url, BOB)).page('audit')).text;

async function whileFrozen(work: () => Promise<void>) {
  edge.signal('SIGSTOP');
  await work().finally(() => edge.signal('SIGCONT'));
  await cluster.converged();
}

async function restartStaging(set = {}, meanwhile = () => {}) {
  await cluster.staging.stop();
  meanwhile();
  await cluster.startStaging({ set });
  [ada, bob] = [clientOf(TOKEN), clientOf(BOB)];
  await eventually(async () => expect((await ada.status()).edges).toHaveLength(1));
}

beforeAll(async () => {
  cluster = await startCluster({
    edges: 1,
    files: { ...home('first'), ...page('a'), ...page('b') },
    set: {
      'template.path': '/tea',
      'cluster.heartbeat': '200ms',
      'cluster.timeout': '2s',
      'cluster.deadline': '2s',
      'admin.operators.bob.token': BOB,
      'admin.operators.bob.role': 'publisher',
    },
  });
  [edge, ada, bob] = [cluster.edges[0]!, clientOf(TOKEN), clientOf(BOB)];
});

describe('a bare rollback', () => {
  let good: string;
  let bad: string;
  beforeEach(async () => {
    good = await publish('good');
    bad = await publish('bad');
  });

  test('happens once when two overlap, even under one token', async () => {
    const ends = await Promise.allSettled([ada.rollback({}, quiet), ada.rollback({}, quiet)]);
    expect(ends.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(await served()).toBe('good');
  });

  test("is refused after someone else's, unless it is forced, which is audited", async () => {
    await bob.rollback({}, quiet);
    const refused = await cluster.run('rollback');
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining(`bob rolled back to ${good}`) });
    expect(await served()).toBe('good');

    expect((await cluster.run('rollback', '--force')).code).toBe(0);
    expect(await served()).toBe('bad');
    expect(await auditTrail()).toMatch(/token force done overrode the guard repeated-rollback/);
  });

  test("undoes the same operator's, and says so", async () => {
    await ada.rollback({}, quiet);
    expect(await ada.rollback({}, quiet)).toMatchObject({
      release: bad,
      warnings: [expect.stringContaining('undoes that')],
    });
  });

  test('does not take everyone off the good release after a canary has ended', async () => {
    const canary = await publish('canary', { canary: 10 });
    await bob.rollback({ from: canary }, quiet);
    await expect(ada.rollback({}, quiet)).rejects.toThrow(`bob rolled back canary ${canary}`);
    await expect(ada.rollback({ from: bad }, quiet)).rejects.toThrow('takes every visitor off');
    await expect(ada.rollback({ from: canary }, quiet)).rejects.toThrow(`${canary} is not live`);
  });

  test('is not done until an edge has it, and repeating it meanwhile does not undo it', async () => {
    await whileFrozen(async () => {
      await expect(ada.rollback({}, quiet)).rejects.toThrow('recorded, but has not reached the edges');
      await expect(ada.rollback({}, quiet)).rejects.toThrow('yet to reach the edges');
      await expect(ada.rollback({ release: good }, quiet)).rejects.toThrow('has not reached the edges');
    });
    expect(await served()).toBe('good');
  });
});

test('--from makes a change depend on what is live, even with --force', async () => {
  const [earlier, live] = [await publish('earlier'), await publish('live')];
  cluster.write(home('next'));
  const { code, stderr } = await cluster.run('publish', '--from', earlier, '--force');
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining(`is not live: ${live} is`) });
  await expect(ada.publish({ from: '' }, quiet)).rejects.toThrow('empty id');
  expect((await ada.publish({ from: live.slice(0, 6) }, quiet)).result).toBe('done');
});

test('a site whose sources have gone is refused, and one that loses most of them is warned of', async () => {
  const [sources, aside] = [path.join(cluster.site, 'tea'), path.join(folderWith(), 'tea')];
  renameSync(sources, aside);
  cluster.write({ 'tea/notes.txt': '' });
  await expect(cluster.publish()).rejects.toThrow('the site has no templates, and the live release has 3');
  expect((await cluster.publish({}, { dryRun: true })).warnings[0]).toContain('would be refused');

  expect((await cluster.publish(home('alone'))).warnings).toEqual(['this removes 2 of the 3 live templates']);
  cpSync(aside, sources, { recursive: true });
  expect((await cluster.publish()).warnings).toEqual([]);
});

test('a publish in the middle of a git checkout waits for its end, and so mixes no two commits', async () => {
  cluster.write({ '.git/index.lock': '', ...page('a', 'next commit') });
  const publishing = ada.publish({}, ({ stage }) => {
    if (stage !== 'reading') return;
    setTimeout(() => {
      cluster.write(page('b', 'next commit'));
      rmSync(path.join(cluster.site, '.git'), { recursive: true });
    }, 300);
  });
  expect((await publishing).changes.map(({ path }) => path)).toEqual(['a.tea', 'b.tea']);
});

test('with every edge frozen, a publish says so, --require-edges refuses, and status --check fails', async () => {
  expect((await cluster.run('status', '--check')).code).toBe(0);
  await whileFrozen(async () => {
    cluster.write(home('unseen'));
    await expect(ada.publish({ requireEdges: '50%' }, quiet)).rejects.toThrow('0 of 1 edges accepted');
    await expect(ada.publish({ requireEdges: 'most' }, quiet)).rejects.toThrow('a percentage such as');
    const [check, refused] = await Promise.all([
      cluster.run('status', '--check'),
      cluster.run('publish', '--require-edges', '1'),
    ]);
    expect([check.code, refused.code]).toEqual([1, 1]);
    expect(check.stderr).toContain('1 of 1 edges is silent');
    expect(await cluster.run('publish')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('no edge serves it, and none has confirmed that it can run it'),
    });
  });
});

test('a very long error arrives with its start and its end', async () => {
  await expect(ada.rollback({ release: '茶'.repeat(100_000) }, quiet)).rejects.toThrow(
    /^there is no release "茶+ … 茶+".*lists them\.$/,
  );
});

test('a candidate cannot undo a hotfix, even after a restart, unless it has the hotfix too', async () => {
  cluster.write(page('a', 'feature'));
  const { release } = await ada.compile({ paths: [] }, quiet);
  cluster.write(page('b', 'hotfix'));
  const { release: complete } = await ada.compile({ paths: [] }, quiet);
  await bob.publish({ paths: ['b'] }, quiet);
  await restartStaging();

  await expect(ada.publish({ release }, quiet)).rejects.toThrow(/before bob made.*changes to b\.tea\./);
  expect((await ada.publish({ release: complete }, quiet)).result).toBe('done');
  expect([await bodyOf(edge, '/a'), await bodyOf(edge, '/b')]).toEqual(['feature', 'hotfix']);
});

test('a full Redis is reported, and stops neither a restart of staging nor a rollback', async () => {
  await publish('good');
  await publish('bad');
  await publish('canary', { canary: 99 });
  const redis = cluster.redis.client();
  await redis.config('SET', 'maxmemory', '500kb');
  // The restart also removes the good release from Redis, so the rollback has to upload it.
  await restartStaging();

  await ada.rollback({}, quiet);
  expect(await served()).toBe('bad');
  await ada.rollback({}, quiet);
  expect(await served()).toBe('good');
  await expect(publish('new')).rejects.toThrow(/Redis failed: OOM.*Raise its maxmemory/);
  expect(await ada.status()).toMatchObject({
    redisMemory: { maxBytes: 512_000 },
    problems: [expect.stringContaining('Redis is full')],
  });
  expect(await scrape(cluster.staging.opsUrl)).toMatchObject({
    'samovar_redis_memory_bytes{kind="max"}': 512_000,
    samovar_release_announced: 1,
  });
  await redis.config('SET', 'maxmemory', '0');
});

test('a Redis that takes no writes fails a rollback, and keeps another staging from starting', async () => {
  const live = await publish('live');
  await publish('canary', { canary: 99 });
  const redis = cluster.redis.client();
  await redis.config('SET', 'min-replicas-to-write', '1');
  await expect(ada.rollback({}, quiet)).rejects.toThrow('staging cannot write it to Redis');
  expect((await ada.status()).problems).toContainEqual(expect.stringContaining('write it to Redis'));
  await expect(cluster.startStaging({ set: { 'cluster.name': 'other' } })).rejects.toThrow(
    /error: cannot take the cluster's lease in Redis: it takes no writes/,
  );

  await redis.config('SET', 'min-replicas-to-write', '0');
  await eventually(async () =>
    expect((await ada.status()).edges).toMatchObject([{ release: live, health: 'healthy' }]),
  );
});

test('after an old backup is restored, the history calls nothing else live than the status does', async () => {
  const [folder, backup] = [path.join(cluster.data, 'staging'), path.join(folderWith(), 'staging')];
  await restartStaging({}, () => cpSync(folder, backup, { recursive: true }));
  const live = await publish('after the backup');
  await restartStaging({}, () => {
    rmSync(folder, { recursive: true });
    renameSync(backup, folder);
  });

  expect((await ada.releases({ limit: 0 })).filter(({ state }) => state === 'live')).toEqual([]);
  expect((await cluster.run('releases')).stderr).toContain(`${live}, which is live`);
  expect(await ada.status()).toMatchObject({
    release: live,
    problems: [expect.stringContaining('data folder')],
  });
  await publish('whole');
});

test('staging.history.maxAge prunes the history and the audit trail, but not what a rollback needs', async () => {
  await publish('latest');
  await restartStaging({ 'staging.history.maxAge': '1ms', 'cluster.retention': 2 });
  expect(await ada.releases({ limit: 0 })).toMatchObject([{ state: 'live' }, { state: 'kept' }]);
  expect(await auditTrail()).not.toContain('publish done');
  await ada.rollback({}, quiet);
  expect(await served()).toBe('whole');
});
