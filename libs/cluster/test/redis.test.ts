import { Queue } from 'bullmq';
import { Fenced, Leader, RedisLink, RedisSessionStore, keyPrefixOf } from '@samovar/cluster';
import type { Release } from '@samovar/release';
import { selfSignedCertificate } from '@samovar/testing/certificates';
import { folderWith } from '@samovar/testing/folders';
import { releaseOf } from '@samovar/testing/releases';
import { cleanUp, onCleanUp } from '@samovar/testing/cleanup';
import { freePort } from '@samovar/testing/ports';
import { startProxy } from '@samovar/testing/proxy';
import { RedisServer, startRedis, startSentinel } from '@samovar/testing/redis';
import { eventually } from '@samovar/testing/waiting';
import { Nodes, newKey, recordingLog, settingsOf, version } from './nodes';

afterEach(cleanUp);

const PREFIX = keyPrefixOf(settingsOf());
const BRIEF = { 'cluster.timeout': '500ms' };

async function connect(url: string, role: 'staging' | 'edge', set = {}, log = recordingLog()) {
  const link = await RedisLink.open(settingsOf({ 'cluster.redis.url': url, ...set }), role, log);
  onCleanUp(() => link.close());
  await link.whenConnected();
  return link;
}

describe('a link', () => {
  test('says why it cannot connect, and never shows the password', async () => {
    const { port } = await startRedis(['--requirepass', 'right']);
    // Only an address where nothing listens is worth waiting for.
    const attempt = (url: string, set = { 'cluster.timeout': '1h' }) =>
      expect(connect(url, 'staging', set)).rejects;
    await Promise.all([
      attempt(`redis://127.0.0.1:${await freePort()}`, BRIEF).toThrow('nothing is listening there'),
      attempt(`redis://127.0.0.1:${port}`).toThrow(/it needs a password.*SAMOVAR_REDIS_PASSWORD/s),
      attempt(`redis://:hunter2@127.0.0.1:${port}`).toThrow(
        `redis://:********@127.0.0.1:${port}: the password is wrong`,
      ),
    ]);
  });

  test('refuses a database that Redis lacks, and never falls back to database 0', async () => {
    const redis = await startRedis(['--databases', '2']);
    const url = `${redis.url}/7`;
    await expect(connect(url, 'staging')).rejects.toThrow('it has no database of that number');

    const store = await RedisSessionStore.open(settingsOf({ 'cluster.redis.url': url }));
    onCleanUp(() => store.close());
    const client = redis.client();
    await client.config('RESETSTAT');
    await eventually(async () => {
      await store.create('s', new Map([['a', '1']]), 60_000).catch(() => {});
      expect(await client.info('commandstats')).toMatch(/cmdstat_select:calls=([3-9]|\d\d)/);
    });
    expect(await client.dbsize()).toBe(0);
  });

  test('refuses cluster mode', async () => {
    const bus = await freePort();
    const { url } = await startRedis(['--cluster-enabled', 'yes', '--cluster-port', `${bus}`]);
    await expect(connect(url, 'edge')).rejects.toThrow('cluster mode');
    await expect(connect(`${url}/1`, 'staging')).rejects.toThrow('cluster mode');
  });

  test('follows Sentinel to an address that the certificate does not list', async () => {
    const { certificate, key } = selfSignedCertificate('DNS:localhost');
    const [port, sentinelPort] = [await freePort(), await freePort()];
    const overTls = (tlsPort: number) =>
      Object.entries({
        port: 0,
        bind: '127.0.0.1',
        'tls-port': tlsPort,
        'tls-cert-file': certificate,
        'tls-key-file': key,
        'tls-ca-cert-file': certificate,
        'tls-auth-clients': 'no',
        'tls-replication': 'yes',
      }).flatMap(([name, value]) => [`--${name}`, `${value}`]);
    const folder = folderWith({ conf: `sentinel monitor pages 127.0.0.1 ${port} 1` });
    await new RedisServer(port, overTls(port)).start();
    await new RedisServer(sentinelPort, [`${folder}/conf`, ...overTls(sentinelPort), '--sentinel']).start();

    const trust = { 'cluster.redis.tls.ca': certificate };
    await connect(`rediss+sentinel://localhost:${sentinelPort}/pages`, 'edge', trust);
    const byAddress = (name: string) =>
      connect(`rediss://127.0.0.1:${port}`, 'edge', { ...trust, 'cluster.redis.tls.serverNames': name });
    await byAddress('localhost');
    await expect(byAddress('other.example')).rejects.toThrow('cluster.redis.tls.serverNames');
  });

  test('says what the Sentinels answered', async () => {
    const sentinel = await startSentinel('pages', await startRedis());
    const attempt = (port: number, name: string) =>
      expect(connect(`redis+sentinel://127.0.0.1:${port}/${name}`, 'staging', { 'cluster.timeout': '2s' }))
        .rejects;
    await Promise.all([
      attempt(sentinel.port, 'sessions').toThrow('the Sentinels know no master of that name'),
      attempt(await freePort(), 'pages').toThrow('no Sentinel answers'),
    ]);
  });

  test('outlasts a stall of its own process, but not the silence of Redis', async () => {
    const proxy = await startProxy((await startRedis()).port);
    const log = recordingLog();
    const link = await connect(`redis://127.0.0.1:${proxy.port}`, 'edge', BRIEF, log);
    const reading = link.readState();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 800);
    expect(await reading).toBeNull();

    proxy.fallSilent();
    await expect(link.readState()).rejects.toThrow();
    expect(log.lines.at(-1)).toContain('it does not answer');
    proxy.heal();
    await eventually(() => expect(link.isConnected).toBe(true));
  });

  test('warns of a Redis that evicts', async () => {
    const redis = await startRedis();
    const log = recordingLog();
    const link = await connect(redis.url, 'staging', {}, log);
    await link.checkEvictionPolicy();
    await redis.client().config('SET', 'maxmemory-policy', 'allkeys-lru');
    await link.checkEvictionPolicy();
    expect(log.lines.filter((line) => line.includes('noeviction'))).toEqual([
      expect.stringContaining('allkeys-lru'),
    ]);
  });

  test('fetches large artifacts a few at a time', async () => {
    const redis = await startRedis();
    const link = await connect(redis.url, 'staging');
    await link.holdLease('the test', 60_000);
    const artifacts = new Map(['a', 'b', 'c', 'd'].map((name) => [name, Buffer.alloc(600_000, name)]));
    await link.putArtifacts(artifacts);
    const fetched = await link.getArtifacts(['a', 'missing', 'b', 'c', 'd']);

    expect([...fetched].map(([name, bytes]) => artifacts.get(name)!.equals(bytes))).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(await redis.client().info('commandstats')).toContain('cmdstat_hmget:calls=2,');
  });

  test('keeps clusters of one name apart when they use different databases', async () => {
    const { url } = await startRedis();
    const [staging] = await Promise.all([
      connect(`${url}/1`, 'staging'),
      connect(`${url}/1`, 'edge'),
      connect(`${url}/2`, 'edge'),
    ]);
    expect(await staging.send('edge', Buffer.from('hello'))).toBe(1);
  });
});

test('staging replaces keys that were given another type', async () => {
  const redis = await startRedis();
  const nodes = new Nodes();
  await (await nodes.staging(null, await connect(redis.url, 'staging'))).publish(version(1));

  const keys = ['state', 'artifacts', 'lease'].map((name) => `${PREFIX}:${name}`);
  await redis
    .client()
    .multi([['del', ...keys], ...keys.map((key) => ['lpush', key, 'x'])])
    .exec();
  const edge = await nodes.edge('a', { link: await connect(redis.url, 'edge') });
  await eventually(() => expect(edge.serving?.live.id).toBe(version(1).id));
});

describe('a Redis that is full', () => {
  const hashesOf = (...releases: Release[]) =>
    new Set(releases.flatMap(({ artifacts }) => [...artifacts.keys()]));
  const large = (name: string, count: number) =>
    releaseOf(Array.from({ length: count }, (_, n) => [`${name}${n}`, `${name}${n}`.padEnd(600_000)]));

  async function open() {
    const redis = await startRedis();
    const nodes = new Nodes();
    const staging = await nodes.staging(null, await connect(redis.url, 'staging'));
    const leave = async (bytes: number) =>
      redis.client().config('SET', 'maxmemory', (await staging.link.readMemory())!.usedBytes + bytes);
    return { ...staging, nodes, leave, stored: async () => new Set(await staging.link.listArtifacts()) };
  }

  test('fails a publish, says so, and keeps none of its upload', async () => {
    const { publish, leave, stored } = await open();
    await publish(version(1));
    await leave(4_000_000);
    await expect(publish(large('a', 12))).rejects.toThrow(/Redis failed: OOM.*Nothing was published/);
    expect(await stored()).toEqual(hashesOf(version(1)));
  });

  test('drops retained releases to make room for a publish', async () => {
    const { publish, leave, stored } = await open();
    await publish(large('a', 12));
    await publish(version(1));
    await leave(-1_000_000);
    await publish(version(2));
    expect(await stored()).toEqual(hashesOf(version(1), version(2)));
  });

  test('loses retained releases when staging starts', async () => {
    const { nodes, leader, link, publish, leave, stored } = await open();
    await publish(large('a', 3));
    const { state } = await publish(version(1));
    await leave(-1_000_000);
    await leader.close();
    await nodes.staging(state, link);
    expect(await stored()).toEqual(hashesOf(version(1)));
  });
});

test('what a refused offer uploaded is removed', async () => {
  const nodes = new Nodes();
  const { leader, link, publish } = await nodes.staging();
  await publish(version(1));
  await nodes.edge('a');
  await eventually(() => expect(leader.fleet.edges()).toHaveLength(1));
  expect((await publish(version(2, ['a']))).refused).toHaveLength(1);
  expect(new Set(await link.listArtifacts())).toEqual(new Set(version(1).artifacts.keys()));
});

test('a staging that was cut off cannot commit once another has outwaited its lease', async () => {
  const redis = await startRedis();
  const proxy = await startProxy(redis.port);
  const nodes = new Nodes(BRIEF);
  const first = await nodes.staging(null, await connect(`redis://127.0.0.1:${proxy.port}`, 'staging', BRIEF));
  const state = first.stateOf(version(1));
  await first.leader.prepare(state);

  proxy.fallSilent();
  const second = await nodes.staging(null, await connect(redis.url, 'staging'));
  proxy.heal();
  await eventually(() => expect(nodes.log.lines).toContainEqual(expect.stringContaining('another staging')));

  await expect(first.leader.commit(state)).rejects.toThrow(Fenced);
  expect(await second.link.readState()).toBeNull();
});

describe('a former leader', () => {
  async function deposed() {
    const redis = await startRedis();
    const [former, successor] = [await connect(redis.url, 'staging'), await connect(redis.url, 'staging')];
    const client = redis.client();
    const term = await former.holdLease('former', 60_000);
    await client.del(`${PREFIX}:lease`);
    await successor.holdLease('successor', 60_000);
    return { former, successor, client, term };
  }

  test('has every kind of write refused by Redis itself', async () => {
    const { former, successor, client } = await deposed();
    await successor.putArtifacts(new Map([['kept', Buffer.from('kept')]]));
    await successor.archives.put('kept', Buffer.from('kept'));
    const changes = async () => /rdb_changes_since_last_save:\d+/.exec(await client.info('persistence'))![0];
    const before = await changes();
    const writes = [
      () => former.writeState('state'),
      () => former.putArtifacts(new Map([['small', Buffer.alloc(10)]]), { evenIfFull: true }),
      () => former.putArtifacts(new Map([['large', Buffer.alloc(600_000)]])),
      () => former.removeArtifacts(['kept']),
      () => former.archives.put('page', Buffer.alloc(10)),
      () => former.archives.remove(['kept']),
      () => former.sendAsLeader('edge', Buffer.alloc(10)),
    ];
    for (const write of writes) await expect(write()).rejects.toThrow('lease has lapsed');
    expect(await former.extendLease(60_000)).toBe(false);
    await former.releaseLease();
    expect(await changes()).toBe(before);
  });

  test('cannot add to a queue or clear it, though its successor can', async () => {
    const { former, successor, client } = await deposed();
    const [stale, current] = [former, successor].map(({ fence }) => {
      const connection = client.duplicate();
      onCleanUp(() => connection.disconnect());
      fence.applyTo(connection);
      return new Queue('shards', { connection, skipMetasUpdate: true, skipVersionCheck: true });
    });
    await current.addBulk([{ name: 'kept', data: {} }]);
    await expect(stale.add('stale', {})).rejects.toThrow('NOLEASE');
    await expect(stale.addBulk([{ name: 'stale', data: {} }])).rejects.toThrow('NOLEASE');
    await expect(stale.obliterate({ force: true })).rejects.toThrow('NOLEASE');
    expect((await current.getWaiting()).map(({ name }) => name)).toEqual(['kept']);
  });

  test('cannot resume its term once its successor has gone', async () => {
    const { former, successor, term } = await deposed();
    await successor.releaseLease();
    expect(await former.holdLease('former', 60_000, term)).toBe(term + 1);
    expect(await former.readLease()).toBeNull();
  });

  test.each([1, 2])('is stopped by the record if Redis has forgotten, at question %i', async (question) => {
    const redis = await startRedis();
    const [link, client] = [await connect(redis.url, 'staging'), redis.client()];
    let asked = 0;
    const ownsRecord = async () => ++asked < question;
    const leader = await Leader.open({
      link,
      key: newKey(),
      settings: settingsOf(),
      log: recordingLog(),
      ownsRecord,
    });
    onCleanUp(() => leader.close());
    await client.flushall();
    await expect(leader.commit({ sequence: 1, live: version(1), canary: null })).rejects.toThrow(Fenced);
    expect((await client.keys('*')).filter((key) => !key.endsWith(':term'))).toEqual([]);
  });
});

describe('sessions', () => {
  const fields = (values: Record<string, string | null>) =>
    new Map(Object.entries(values)) as Map<string, string>;

  async function open() {
    const redis = await startRedis();
    const store = await RedisSessionStore.open(settingsOf({ 'cluster.redis.url': redis.url }));
    onCleanUp(() => store.close());
    await eventually(() => store.create('s', fields({ a: '1' }), 60_000));
    const client = redis.client();
    return { redis, store, lifeOf: (key: string) => client.pttl(`${PREFIX}:session:${key}`) };
  }

  test('concurrent updates of different fields lose neither, nor the expiry', async () => {
    const { store, lifeOf } = await open();
    await Promise.all([
      store.update('s', fields({ a: null, b: 'é' })),
      store.update('s', new Map([['__proto__', '']])),
    ]);
    expect(await lifeOf('s')).toBeGreaterThan(0);
    expect(await store.load('s', 600_000)).toEqual(
      new Map([
        ['b', 'é'],
        ['__proto__', ''],
      ]),
    );
    expect(await lifeOf('s')).toBeGreaterThan(60_000);
  });

  test('a renamed or removed session is gone, and a late update does not bring it back', async () => {
    const { store, lifeOf } = await open();
    expect([await store.rename('s', 't'), await store.rename('s', 'u')]).toEqual([true, false]);
    expect(await lifeOf('t')).toBeGreaterThan(0);
    await store.remove('t');
    await store.update('t', fields({ a: '2' }));
    expect([await store.load('s', 1000), await store.load('t', 1000)]).toEqual([null, null]);
  });

  test('cannot take Redis past its limit, but can still be read and removed', async () => {
    const { redis, store } = await open();
    await redis.client().config('SET', 'maxmemory', '1');
    await expect(store.create('t', fields({ a: '1' }), 60_000)).rejects.toThrow('OOM');
    await expect(store.update('s', fields({ b: '2' }))).rejects.toThrow('OOM');
    expect(await store.load('s', 60_000)).toEqual(fields({ a: '1' }));
    await store.remove('s');
  });

  test('the store rejects while Redis is away, and then works again', async () => {
    const { redis, store } = await open();
    await redis.kill();
    await expect(store.load('s', 1000)).rejects.toThrow();
    await redis.start();
    expect(await eventually(() => store.load('s', 1000))).toBeNull();
  });
});
