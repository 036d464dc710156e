import { readFileSync } from 'node:fs';
import { selfSignedCertificate } from '@samovar/testing/certificates';
import { type Cluster, startCluster } from '@samovar/testing/cluster';
import { type RedisServer, startRedis } from '@samovar/testing/redis';
import { fetchPage, textsAt } from './pages';

jest.setTimeout(180_000);

const PASSWORD = 'p@ss:w/rd';
const { certificate, key } = selfSignedCertificate();
const page = (text: string) => ({ 'page.tea': `<% template page() %>${text}` });

let redis: RedisServer;
let shop: Cluster;
let outlet: Cluster;

beforeAll(async () => {
  const tls = ['--tls-cert-file', certificate, '--tls-key-file', key, '--tls-ca-cert-file', certificate];
  redis = await startRedis((port) => [
    '--port',
    '0',
    '--tls-port',
    `${port}`,
    ...tls,
    '--requirepass',
    PASSWORD,
  ]);
  const start = (name: string, credentials: string, env = {}) =>
    startCluster({
      files: page(`${name} 1`),
      edges: 1,
      redis,
      redisUrl: `rediss://${credentials}localhost:${redis.port}`,
      env,
      set: {
        'cluster.name': name,
        'cluster.deadline': '50s',
        'cluster.redis.tls.ca': certificate,
        'cluster.redis.tls.certificate': certificate,
        'cluster.redis.tls.key': key,
      },
    });
  [shop, outlet] = await Promise.all([
    start('shop', `:${encodeURIComponent(PASSWORD)}@`),
    start('shop:outlet', '', { SAMOVAR_REDIS_PASSWORD: PASSWORD }),
  ]);
});

const served = () => textsAt([...shop.edges, ...outlet.edges], '/page');

test('two clusters share a Redis that needs a password and TLS, and never meet', async () => {
  expect(await served()).toEqual(['shop 1', 'shop:outlet 1']);
  const outcomes = await Promise.all([shop.publish(page('shop 2')), outlet.publish(page('shop:outlet 2'))]);
  expect(outcomes).toMatchObject(Array(2).fill({ result: 'done', edges: [{ answer: 'serving' }] }));
  await shop.run('rollback');
  expect(await served()).toEqual(['shop 1', 'shop:outlet 2']);

  const [cert, privateKey] = [readFileSync(certificate), readFileSync(key)];
  const names = await redis
    .client({ password: PASSWORD, tls: { ca: cert, cert, key: privateKey } })
    .keys('*');
  const prefixes = new Set(names.map((name) => name.split(':').slice(0, 3).join(':')));
  expect(prefixes).toEqual(new Set(['samovar:1:shop', 'samovar:1:shop%3Aoutlet']));
});

test('no process prints the password', () => {
  const printed = [shop, outlet]
    .flatMap(({ staging, edges }) => [staging, ...edges].map(({ output }) => output))
    .join('');
  expect(printed).toContain('connected to Redis at rediss://');
  for (const form of [PASSWORD, encodeURIComponent(PASSWORD)]) expect(printed).not.toContain(form);
});

test('an edge does not talk to a Redis whose certificate it cannot trust', async () => {
  const edge = await shop.startEdge({ set: { 'cluster.redis.tls.ca': selfSignedCertificate().certificate } });
  await edge.waitFor(/no connection to Redis at \S+ self-signed certificate/);
  expect((await fetchPage(edge, '/page')).status).toBe(503);
});
