import { readFileSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { hashOf } from '@samovar/release';
import { Cluster, TOKEN } from '@samovar/testing/cluster';
import { freePort } from '@samovar/testing/ports';
import { runSamovar, spawnSamovar } from '@samovar/testing/processes';
import { startProxy } from '@samovar/testing/proxy';
import { Receiver } from '@samovar/testing/receiver';
import { eventually } from '@samovar/testing/waiting';

jest.setTimeout(120_000);

let cluster: Cluster;
let webhook: Receiver;
let leader: Awaited<ReturnType<typeof startStandby>>;
let version = 0;

/** Each reaches Redis through a proxy of its own. */
async function startStandby() {
  const proxy = await startProxy(cluster.redis.port);
  const [opsPort, grpcPort] = [await freePort(), await freePort()];
  const flags = { redis: `redis://127.0.0.1:${proxy.port}`, key: cluster.privateKey, data: cluster.data };
  const ports = { port: 0, 'ops-port': opsPort, 'grpc-port': grpcPort };
  const set = [
    'cluster.heartbeat=200ms',
    'cluster.timeout=1500ms',
    `staging.webhooks.cdn.url=${webhook.url}`,
    'staging.webhooks.cdn.secret=s',
  ];
  const env = { SAMOVAR_TOKEN: TOKEN };
  const process = spawnSamovar(
    [
      ...['staging', cluster.site, '--standby'],
      ...Object.entries({ ...flags, ...ports }).flatMap(([flag, value]) => [`--${flag}`, `${value}`]),
      ...set.flatMap((assignment) => ['--set', assignment]),
    ],
    { env },
  );
  await process.waitFor(/standing by|Staging ready/);
  return {
    process,
    proxy,
    probe: async (route: string) => (await fetch(`http://127.0.0.1:${opsPort}${route}`)).status,
    run: (...args: string[]) => runSamovar([...args, '--staging', `127.0.0.1:${grpcPort}`], { env }),
  };
}

const edit = () => cluster.write({ 'index.tea': `<% template index() %>version ${++version}` });
const expectServed = (expected: number) =>
  eventually(async () =>
    expect(await (await fetch(cluster.edges[0].url)).text()).toBe(`version ${expected}`),
  );

/** Begins a publish, and signals the leader at the first command that matches, once `after` has come back. */
function publishUntil(signal: NodeJS.Signals, command: RegExp, after = /(?:)/) {
  const { proxy, process } = leader;
  let hasCome = false;
  edit();
  const publishing = leader.run('publish');
  return new Promise<{ publishing: typeof publishing }>((resolve) => {
    proxy.toClient = (chunk) => ((hasCome ||= after.test(chunk.toString('latin1'))), chunk);
    proxy.toServer = (chunk) => {
      if (!hasCome || !command.test(chunk.toString('latin1'))) return chunk;
      process.signal(signal);
      proxy.heal();
      resolve({ publishing });
      return signal === 'SIGKILL' ? null : chunk;
    };
  });
}

function recordNow() {
  const files = readdirSync(cluster.data, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.startsWith('staging'),
  );
  return files.map((name) => {
    const file = path.join(cluster.data, name);
    return [name, statSync(file).isFile() && hashOf(readFileSync(file))];
  });
}

beforeAll(async () => {
  [cluster, webhook] = [await Cluster.prepare(), await Receiver.start()];
  edit();
  [leader] = await Promise.all([startStandby(), cluster.startEdge()]);
  await expectServed(1);
});

test('a standby waits unready, outlasts an emptied Redis, and stops when asked', async () => {
  const before = recordNow();
  const standby = await startStandby();
  expect([await standby.probe('/healthz'), await standby.probe('/readyz')]).toEqual([200, 503]);
  await cluster.redis.client().flushall();
  await leader.process.waitFor(/was restored to it/);
  expect([await leader.probe('/readyz'), await standby.probe('/readyz')]).toEqual([200, 503]);
  expect(await standby.process.stop()).toMatchObject({ code: 0, stderr: '' });
  expect(recordNow()).toEqual(before);
});

test('the standby finishes a publish that a killed leader had recorded, announces it, and can roll it back', async () => {
  const standby = await startStandby();
  await publishUntil('SIGKILL', /:state\r\n[^]*"signature"/);
  await standby.process.waitFor(/Staging ready/);
  leader = standby;
  await expectServed(2);
  await eventually(() =>
    expect(webhook.jsonBodies.at(-1).data).toMatchObject({ sequence: 2, paths: ['/', '/index'] }),
  );
  expect(await leader.run('rollback')).toMatchObject({ code: 0 });
  await expectServed(1);
});

// The command is let through, so the leader wakes up to an answer which says that it still has the lease.
test.each([
  ['as it stores the artifacts', /~= 'hash' then[^]*:artifacts\r\n/, undefined],
  ['between checking its lease and recording the publish', /PEXPIRE/, /"type":"vote"/],
])(
  'a leader that is frozen %s never writes again, even once its successor has gone',
  async (_step, command, after) => {
    const [former, standby] = [leader, await startStandby()];
    const { publishing } = await publishUntil('SIGSTOP', command, after);
    await standby.process.waitFor(/Staging ready/);
    edit();
    expect(await standby.run('publish')).toMatchObject({ code: 0 });
    await standby.process.stop();

    const redis = cluster.redis.client();
    const changes = async () => /rdb_changes_since_last_save:\d+/.exec(await redis.info('persistence'))![0];
    const before = [recordNow(), await changes()];
    former.process.signal('SIGCONT');
    expect(await former.process.exited).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('another staging has led'),
    });
    expect((await publishing).code).toBe(1);
    expect([recordNow(), await changes()]).toEqual(before);

    leader = await startStandby();
    await expectServed(version);
    expect(await leader.run('status', '--check')).toMatchObject({ code: 0 });
  },
);
