import { folderWith } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';
import { Rig } from './rig';

const STATE = 'samovar:1:Unnamed_Cluster:state';
const ARTIFACTS = 'samovar:1:Unnamed_Cluster:artifacts';

let rig: Rig;
beforeAll(async () => (rig = await Rig.start()));

test('Redis is killed and comes back empty', async () => {
  const { cluster, visitors } = rig;
  const withCache = { args: ['--data', folderWith()] };
  await rig.expectNewEdgeToServe(withCache);
  await cluster.redis.kill();

  rig.edit();
  expect(await cluster.run('publish')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('cannot reach Redis'),
  });
  await rig.expectNewEdgeToServe(withCache);
  const waiting = await cluster.startEdge();
  expect((await fetch(`${waiting.url}/page`)).status).toBe(503);
  await visitors.keepSeeing(rig.live);

  await cluster.redis.start();
  await cluster.staging.waitFor(/was restored to it from the data folder/);
  await eventually(async () =>
    expect(await (await fetch(`${waiting.url}/page`)).text()).toContain(`page ${rig.live},`),
  );
  await waiting.stop();
  await rig.expectRecovery();
});

test('Redis is killed just as a recorded publish is to be written to it', async () => {
  const { cluster, stagingProxy } = rig;
  let killed: Promise<unknown> | undefined;
  stagingProxy.toServer = (chunk) => {
    if (chunk.includes(STATE) && chunk.includes('signature')) killed ??= cluster.redis.kill();
    return killed ? null : chunk;
  };
  const before = rig.live;
  const answerOf = await rig.publish();
  expect(answerOf(rig.edge)).not.toBe('serving');
  await rig.visitors.keepSeeing(before);

  await killed;
  stagingProxy.heal();
  await cluster.redis.start();
  await rig.expectRecovery();
});

test('Redis is emptied while everyone stays connected', async () => {
  const redis = rig.cluster.redis.client();
  await redis.flushall();
  await eventually(async () => expect(await redis.exists(STATE, ARTIFACTS)).toBe(2));
  await rig.expectNewEdgeToServe();
  await rig.expectRecovery();
});

test('artifacts are altered in Redis', async () => {
  const { cluster, visitors } = rig;
  const redis = cluster.redis.client();
  await cluster.staging.stop();
  const stored = Object.entries(await redis.hgetall(ARTIFACTS));
  const altered = stored.filter(([, code]) => code.includes(`foot ${rig.live}`));
  expect(altered).toHaveLength(1);
  for (const [hash, code] of altered) await redis.hset(ARTIFACTS, hash, code.replace('foot ', 'boot '));

  const edge = await cluster.startEdge();
  await edge.waitFor(/refused release \w+: artifact \w+ of release \w+ does not match its hash/);
  expect((await fetch(`${edge.url}/page`)).status).toBe(503);
  await visitors.keepSeeing(rig.live);

  await rig.startStaging();
  await eventually(async () =>
    expect(await (await fetch(`${edge.url}/page`)).text()).toContain(`foot ${rig.live}`),
  );
  await edge.stop();
  await rig.expectRecovery();
});

test('the artifacts of a publish are altered again and again', async () => {
  const { cluster, stagingProxy, visitors } = rig;
  const version = rig.edit();
  stagingProxy.toServer = (chunk) =>
    Buffer.from(chunk.toString('latin1').replaceAll(`foot ${version}`, `boot ${version}`), 'latin1');
  expect(await cluster.run('publish')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('does not match its hash'),
  });
  await visitors.keepSeeing(rig.live);

  stagingProxy.heal();
  await rig.expectRecovery();
});

test('an activation is forged, and an old one is put back', async () => {
  const { cluster, visitors, edge } = rig;
  const redis = cluster.redis.client();
  const old = (await redis.get(STATE))!;
  await rig.publish();
  await visitors.see(rig.live);
  await cluster.staging.stop();

  // An edge judges the state only when its text changes, and `old` may be the last that this one has read.
  const forged = old.replace(/(sequence\\":)\d+/, '$1999');
  await redis.set(STATE, forged);
  await edge.waitFor(/refused a release: the activation has a bad signature/);
  await redis.set(STATE, old);
  await edge.waitFor(/refused release \w+: the activation has the old sequence number/);
  await redis.set(STATE, forged);
  await rig.expectNewEdgeToServe();

  await rig.startStaging();
  await rig.expectRecovery();
});
