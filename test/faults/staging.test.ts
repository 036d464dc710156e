import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { TOKEN } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { runSamovar } from '@samovar/testing/processes';
import { Rig } from './rig';

let rig: Rig;
beforeAll(async () => (rig = await Rig.start()));

const fileOf = (name: string) => path.join(rig.cluster.data, 'staging/Unnamed_Cluster', name);

describe('staging is killed', () => {
  /** Publishes, and kills staging on the first traffic with Redis that matches. That traffic is lost. */
  async function publishUntil(direction: 'toServer' | 'toClient', sign: RegExp) {
    const { cluster, stagingProxy } = rig;
    const version = rig.edit();
    let killed: Promise<unknown> | undefined;
    stagingProxy[direction] = (chunk) => {
      if (sign.test(chunk.toString('latin1'))) killed ??= cluster.staging.stop('SIGKILL');
      return killed ? null : chunk;
    };
    await expect(cluster.publish()).rejects.toThrow('lost the connection to staging');
    await killed;
    stagingProxy.heal();
    return version;
  }

  async function expectRecoveryOnRestart() {
    await rig.startStaging();
    await rig.visitors.see(rig.live);
    const [latest] = await rig.cluster.call((client) => client.releases({ limit: 1 }));
    expect(latest).toMatchObject({ id: await rig.cluster.converged(), state: 'live' });
    await rig.expectRecovery();
  }

  test.each([
    ['as it queues the compile', /removeOnFail/],
    ['as it stores the artifacts', /'HSET'[^]*:artifacts\r\n/],
    ['as it makes the offer', /"type":"offer"/],
  ])('%s, and nothing changes', async (_step, sign) => {
    await publishUntil('toServer', sign);
    await rig.visitors.keepSeeing(rig.live);
    await expectRecoveryOnRestart();
  });

  test('once the edges have accepted, with its record half written, and nothing changes', async () => {
    await publishUntil('toClient', /"type":"vote"/);
    appendFileSync(fileOf('activations'), '0123456789abcdef {"sequence":99,"action":"pub');
    await rig.visitors.keepSeeing(rig.live);
    await expectRecoveryOnRestart();
  });

  test('once it has recorded the publish, which it finishes when it is back', async () => {
    const version = await publishUntil('toServer', /:state\r\n[^]*"signature"/);
    await rig.visitors.keepSeeing(rig.live);
    rig.live = version;
    await expectRecoveryOnRestart();
  });

  test.each([
    ['as it announces the commit', 'toServer', /"type":"activation"/],
    ['while it waits for the edges to switch', 'toClient', null],
  ] as const)('%s, and the edges switch without it', async (_step, direction, sign) => {
    const [{ sequence }] = await rig.cluster.call((client) => client.releases({ limit: 1 }));
    rig.live = await publishUntil(
      direction,
      sign ?? new RegExp(`"type":"heartbeat".*"sequence":${sequence + 1},`),
    );
    await rig.visitors.see(rig.live);
    await expectRecoveryOnRestart();
  });
});

describe("staging's disk fails", () => {
  async function expectPublishToFail(cause: RegExp) {
    const { cluster, visitors } = rig;
    const before = await cluster.converged();
    rig.edit();
    await expect(cluster.publish()).rejects.toThrow(
      new RegExp(`cannot write to its data folder: ${cause.source}`),
    );
    await visitors.keepSeeing(rig.live);
    expect(await cluster.converged()).toBe(before);
  }

  // Permissions do not stop root, so a file and a folder take each other's places.
  test.each([
    ['artifacts', (file: string) => writeFileSync(file, '')],
    ['catalogue', mkdirSync],
    ['activations', mkdirSync],
  ])('on writing its %s', async (name, obstruct) => {
    const file = fileOf(name);
    renameSync(file, `${file}.aside`);
    obstruct(file);
    await expectPublishToFail(/E[A-Z]+/);

    rmSync(file, { recursive: true });
    renameSync(`${file}.aside`, file);
    await rig.expectRecovery();
  });

  // Only Linux can change the limits of a process that is running.
  (process.platform === 'linux' ? test : test.skip)('by filling up in the middle of a record', async () => {
    const { cluster } = rig;
    const limitFiles = (bytes: number | 'unlimited') =>
      execFileSync('prlimit', [`--pid=${cluster.staging.pid}`, `--fsize=${bytes}:`]);
    rig.edit();
    const { release } = await cluster.call((client) => client.compile({ paths: [] }, () => {}));
    limitFiles(statSync(fileOf('activations')).size + 20);
    await expect(cluster.publish({}, { release })).rejects.toThrow('cannot write to its data folder: EFBIG');
    await rig.visitors.keepSeeing(rig.live);

    limitFiles('unlimited');
    await rig.expectRecovery();
    const history = await cluster.call((client) => client.releases({ limit: 0 }));
    await cluster.staging.stop('SIGKILL');
    await rig.startStaging();
    expect(await cluster.call((client) => client.releases({ limit: 0 }))).toEqual(history);
  });
});

test('a second staging is started by mistake', async () => {
  const { site, redis, privateKey } = rig.cluster;
  rig.edit();
  const flags = [
    '--redis',
    redis.url,
    '--key',
    privateKey,
    '--data',
    folderWith(),
    '--port',
    '0',
    '--grpc-port',
    '0',
  ];
  expect(await runSamovar(['staging', site, ...flags], { env: { SAMOVAR_TOKEN: TOKEN } })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`another staging (process ${rig.cluster.staging.pid} on`),
  });
  await rig.visitors.keepSeeing(rig.live);
  await rig.expectRecovery();
});

test('staging is frozen for so long that another takes over', async () => {
  const frozen = rig.cluster.staging;
  frozen.signal('SIGSTOP');
  const successor = await rig.cluster.startStaging({ args: ['--grpc-port', '0'] });
  frozen.signal('SIGCONT');
  expect(await frozen.exited).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`another staging (process ${successor.pid} on`),
  });

  await successor.stop();
  await rig.startStaging();
  await rig.expectRecovery();
});

test("staging's data folder is lost", async () => {
  const { cluster } = rig;
  const { release } = await cluster.status();
  await cluster.staging.stop();
  rmSync(fileOf(''), { recursive: true });
  rig.edit();
  const staging = await rig.startStaging();
  await rig.visitors.keepSeeing(rig.live);
  expect(staging.output).toContain('the data folder has none');
  expect(await cluster.status()).toMatchObject({ release });
  for (const partial of [{ canary: 10 }, { paths: ['index.tea'] }])
    await expect(cluster.publish({}, partial)).rejects.toThrow('Publish the whole site first');

  await rig.publish();
  await rig.expectRecovery();
});
