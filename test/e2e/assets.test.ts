// A visitor holds a page from one release while the fleet moves on, and then asks for that page's files.
import { type Cluster, startCluster } from '@samovar/testing/cluster';
import { eventually } from '@samovar/testing/waiting';
import { rmSync } from 'node:fs';
import path from 'node:path';

const script = (version: string) => ({ 'public/js/app.js': `// ${version} 🍵` });

let cluster: Cluster;
let first: string;

async function get(edge, address: string) {
  const response = await fetch(edge.url + address);
  return {
    status: response.status,
    text: await response.text(),
    caching: response.headers.get('cache-control'),
  };
}
const retiredKey = async () => (await cluster.redis.client().keys('*:retired:artifacts'))[0];
const addressNow = async () => (await get(cluster.edges[0], '/')).text;
const immutable = (version: string) => ({
  status: 200,
  text: `// ${version} 🍵`,
  caching: 'public, max-age=31536000, immutable',
});

beforeAll(async () => {
  cluster = await startCluster({
    edges: 1,
    files: {
      'index.tea': "<% template index() asset('/js/app.js')",
      'public/own.3f9a.js': 'own',
      ...script('one'),
    },
    set: { 'assets.keepRemoved': '1h', 'cluster.retention': 4 },
  });
  first = await addressNow();
});

test('a changed file gets a new address with no template compiled, and the old one goes on working', async () => {
  rmSync(path.join(cluster.site, 'public/own.3f9a.js'));
  const { compilation } = await cluster.publish(script('two'));
  const [edge] = cluster.edges;
  expect(compilation.compiled).toBe(0);
  expect(await get(edge, first)).toEqual(immutable('one'));
  expect(await get(edge, await addressNow())).toEqual(immutable('two'));
  expect(await get(edge, '/js/app.js')).toEqual({ ...immutable('two'), caching: 'no-cache' });
  expect(await get(edge, '/own.3f9a.js')).toEqual({ status: 200, text: 'own', caching: 'no-cache' });
});

test('a new edge serves it too, after Redis has lost everything and staging has restarted', async () => {
  await cluster.staging.stop();
  await cluster.redis.client().flushall();
  await cluster.startStaging();
  const edge = await cluster.startEdge({ set: { 'assets.keepRemoved': '0s' } });
  await cluster.converged();
  await eventually(async () => expect(await get(edge, first)).toEqual(immutable('one')));
  expect((await get(edge, '/own.3f9a.js')).status).toBe(404);
});

test("both sides of a canary serve each other's files", async () => {
  const live = await addressNow();
  await cluster.publish(script('three'), { canary: 50 });
  const canary = await eventually(async () => {
    const address = await addressNow();
    expect(address).not.toBe(live);
    return address;
  });
  for (let visitor = 0; visitor < 20; visitor++) {
    const edge = cluster.edges[visitor % 2];
    expect([await get(edge, live), await get(edge, canary)]).toEqual([immutable('two'), immutable('three')]);
  }
  expect((await cluster.run('promote')).code).toBe(0);
});

test('a file that was altered in Redis is not served', async () => {
  const redis = cluster.redis.client();
  const [hash] = (await redis.hkeys(await retiredKey())).filter((name) => first.includes(name.slice(0, 16)));
  expect(hash).toHaveLength(64);
  await redis.hset(await retiredKey(), hash, 'alert(1)');
  const edge = await cluster.startEdge();
  await cluster.converged();
  await eventually(async () => expect((await get(edge, '/own.3f9a.js')).text).toBe('own'));
  expect((await get(edge, first)).status).toBe(404);
});

test('the files of a release leave Redis when it is pruned', async () => {
  for (const version of ['four', 'five']) await cluster.publish(script(version));
  await eventually(async () => {
    const names = await cluster.redis.client().hkeys(await retiredKey());
    expect(names.filter((name) => first.includes(name.slice(0, 16)))).toEqual([]);
    expect(names).toContain('statement');
  });
});

test('an unknown hash is a 404 while Redis does not answer', async () => {
  await cluster.redis.client().call('client', 'pause', '50000');
  expect((await get(cluster.edges[0], '/js/app.0123456789abcdef.js')).status).toBe(404);
  await cluster.redis.kill();
});
