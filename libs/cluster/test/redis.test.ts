import { Fenced, RedisLink, RedisSessionStore, keyPrefixOf } from '@samovar/cluster';
import { cleanUp, onCleanUp } from '@samovar/testing/cleanup';
import { freePort } from '@samovar/testing/ports';
import { startProxy } from '@samovar/testing/proxy';
import { startRedis, startSentinel } from '@samovar/testing/redis';
import { eventually } from '@samovar/testing/waiting';
import { Nodes, recordingLog, settingsOf, version } from './nodes';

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
    const link = await connect(redis.url, 'edge');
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

test('a Redis that is full fails the publish, and says so', async () => {
  const redis = await startRedis();
  const { publish } = await new Nodes().staging(null, await connect(redis.url, 'staging'));
  await redis.client().config('SET', 'maxmemory', '1');
  await expect(publish(version(1))).rejects.toThrow(/Redis failed: OOM.*Nothing was published/);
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

  test('the store rejects while Redis is away, and then works again', async () => {
    const { redis, store } = await open();
    await redis.kill();
    await expect(store.load('s', 1000)).rejects.toThrow();
    await redis.start();
    expect(await eventually(() => store.load('s', 1000))).toBeNull();
  });
});
