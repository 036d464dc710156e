import { RedisLink, keyPrefixOf } from '@samovar/cluster';
import { decodePack, encodePack, hashOf, loadRelease, sizeOf } from '@samovar/release';
import { cleanUp, onCleanUp } from '@samovar/testing/cleanup';
import { startProxy } from '@samovar/testing/proxy';
import { startRedis } from '@samovar/testing/redis';
import { releaseOf } from '@samovar/testing/releases';
import { eventually } from '@samovar/testing/waiting';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { Transform } from 'node:stream';
import { Nodes, recordingLog, settingsOf, version } from './nodes';

afterEach(cleanUp);

const PREFIX = keyPrefixOf(settingsOf());

async function connect(port: number, role: 'staging' | 'edge', set = {}) {
  const settings = settingsOf({ 'cluster.redis.url': `redis://127.0.0.1:${port}`, ...set });
  const link = await RedisLink.open(settings, role, recordingLog());
  onCleanUp(() => link.close());
  await link.whenConnected();
  return link;
}

async function lead(port: number, set = {}) {
  const link = await connect(port, 'staging', set);
  await link.holdLease('the test', 60_000);
  return link;
}

const keysIn = async (client) => (await client.keys('*')).filter((key) => !/:(lease|term)$/.test(key));

describe('archives', () => {
  const site = (edit: string) =>
    releaseOf(
      Array.from({ length: 300 }, (_, n) => [
        `page${n}`,
        `${n || edit} ${'the same code as the others '.repeat(100)}`,
      ]),
    );

  async function published() {
    const redis = await startRedis();
    const nodes = new Nodes();
    const staging = await nodes.staging(null, await connect(redis.port, 'staging'));
    await staging.publish(site('first'));
    const bytesToJoin = async (expected = site('first')) => {
      const proxy = await startProxy(redis.port);
      let bytes = 0;
      proxy.toClient = (chunk) => ((bytes += chunk.length), chunk);
      const edge = await nodes.edge('new', { link: await connect(proxy.port, 'edge') });
      await eventually(() => expect(edge.serving?.live.id).toBe(expected.id));
      await edge.stop();
      return bytes / sizeOf(expected.artifacts);
    };
    return { client: redis.client(), staging, bytesToJoin };
  }

  test('spare a new edge most of the bytes, and follow the edits', async () => {
    const { client, staging, bytesToJoin } = await published();
    expect(await bytesToJoin()).toBeLessThan(1 / 6);
    const before = await client.hkeys(`${PREFIX}:archives`);
    await staging.publish(site('second'));
    await eventually(async () => {
      const after = await client.hkeys(`${PREFIX}:archives`);
      expect([after.length, after.filter((page) => !before.includes(page)).length]).toEqual([
        before.length,
        1,
      ]);
    });
    expect(await bytesToJoin(site('second'))).toBeLessThan(1 / 6);
  });

  test('are not needed: the plain artifacts, which an edge of 0.1.0 reads, make up for any damage', async () => {
    const { client, staging, bytesToJoin } = await published();
    await staging.leader.close();
    const [first, second, third] = await client.hkeys(`${PREFIX}:archives`);
    await client.hset(
      `${PREFIX}:archives`,
      first!,
      'damaged',
      second!,
      (await client.hgetBuffer(`${PREFIX}:archives`, third!))!,
    );
    expect(await bytesToJoin()).toBeGreaterThan(1 / 3);
    await client.set(`${PREFIX}:archives`, 'another type');
    expect(await bytesToJoin()).toBeGreaterThan(1);
  });
});

describe('a large artifact', () => {
  /** A line to Redis that carries 2 MB a second. */
  async function slowLineTo(port: number) {
    const server = net.createServer((client) => {
      const redis = net.connect(port, '127.0.0.1');
      const throttle = new Transform({
        transform: (chunk, _encoding, done) => setTimeout(() => done(null, chunk), chunk.length / 2000),
      });
      for (const socket of [client, redis]) onCleanUp(() => socket.on('error', () => {}).destroy());
      client.pipe(throttle).pipe(redis).pipe(client);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onCleanUp(() => server.close());
    return (server.address() as net.AddressInfo).port;
  }

  test('is stored although its upload takes longer than cluster.timeout', async () => {
    const redis = await startRedis();
    const link = await lead(await slowLineTo(redis.port), { 'cluster.timeout': '1s' });
    const bytes = randomBytes(4_000_001);
    await link.putArtifacts(new Map([['film', bytes]]));
    expect(hashOf((await redis.client().hgetBuffer(`${PREFIX}:artifacts`, 'film'))!)).toBe(hashOf(bytes));
    expect(await keysIn(redis.client())).toEqual([`${PREFIX}:artifacts`]);
  });

  test('is read in slices, or whole if a staging of 0.1.0 stored it, and is removed completely', async () => {
    const redis = await startRedis();
    const [link, client] = [await lead(redis.port), redis.client()];
    const bytes = randomBytes(17_000_001);
    const fetchedHash = async () => hashOf((await link.getArtifacts(['film'])).get('film')!);
    await link.putArtifacts(new Map([['film', bytes]]));
    expect(await fetchedHash()).toBe(hashOf(bytes));
    expect(await client.info('commandstats')).not.toContain('hmget');
    expect(await client.pttl(`${PREFIX}:large:film`)).toBe(-1);
    await link.removeArtifacts(['film']);
    expect(await keysIn(client)).toEqual([]);

    await client.hset(`${PREFIX}:artifacts`, 'film', bytes);
    expect(await fetchedHash()).toBe(hashOf(bytes));
  });

  test('that does not fit leaves nothing behind, unless a rollback needs it', async () => {
    const redis = await startRedis(['--maxmemory', '3mb']);
    const link = await lead(redis.port);
    const artifacts = new Map([['film', randomBytes(4_000_000)]]);
    await expect(link.putArtifacts(artifacts)).rejects.toThrow('OOM');
    expect(await keysIn(redis.client())).toEqual([]);
    await link.putArtifacts(artifacts, { evenIfFull: true });
    expect(await link.listArtifacts()).toEqual(['film']);
  });

  test('is hashed in slices, between which other work runs', async () => {
    const release = releaseOf([['huge', 'x'.repeat(8_000_000)]]);
    const { artifacts } = decodePack('release', encodePack('release', null, release.artifacts));
    let now = 0;
    const clock = jest.spyOn(performance, 'now').mockImplementation(() => (now += 10));
    let turns = 0;
    let turn = setImmediate(function count() {
      turns++;
      turn = setImmediate(count);
    });
    await loadRelease(release.hash, (_hashes, level) => {
      if (level === 'contents') turns = 0;
      return artifacts;
    });
    clearImmediate(turn);
    clock.mockRestore();
    expect(turns).toBeGreaterThanOrEqual(7);
  });
});

test('statistics are packed for a staging that asks, and plain again for one that does not', async () => {
  const nodes = new Nodes();
  const { leader, publish } = await nodes.staging();
  await publish(version(1));
  const edge = await nodes.edge('a');
  // This listener reads heartbeats as 0.1.0 does.
  const listener = nodes.local.link('staging');
  const heard: { rows: number; bytes: number }[] = [];
  listener.listen({
    onConnect() {},
    onMessage(bytes) {
      const { templates, packedTemplates } = decodePack('message', bytes).header;
      if (templates?.length || packedTemplates) heard.push({ rows: templates.length, bytes: bytes.length });
    },
  });
  const serveRound = async () => {
    const { length } = heard;
    for (let n = 0; n < 100; n++) {
      const request = {
        release: version(1).id,
        status: n === 7 ? 500 : 200,
        bytes: 20_000 + n,
        millis: 1 + n / 7,
      };
      edge.traffic.countRequest({ ...request, template: `новости.page${n}` });
    }
    await eventually(() => expect(heard).toHaveLength(length + 1));
    await new Promise((resolve) => setTimeout(resolve, 20));
    return heard.at(-1)!;
  };

  const [plain, packed] = [await serveRound(), await serveRound()];
  expect([plain.rows, packed.rows]).toEqual([100, 0]);
  expect(packed.bytes).toBeLessThan(plain.bytes / 5);
  const statistics = leader.fleet.telemetry.statistics();
  expect(statistics).toHaveLength(100);
  expect(statistics[7]).toMatchObject({
    template: 'новости.page7',
    requests: 2,
    errors: 2,
    totalBytes: 40_014,
  });
  expect(statistics[8]!.totalMillis).toBeCloseTo(2 * (1 + 8 / 7), 1);

  await leader.close();
  await listener.send('edge', encodePack('message', { type: 'roll-call' }));
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect((await serveRound()).rows).toBe(100);
});
