import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { generateKeyPair } from '@samovar/release';
import { Cluster, type Node } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { runSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { PROBE, SITE, ask, holdRequest, logOf, metricsOf, readinessOf, version } from './site';

// The tests share one cluster, and run in order.
let cluster: Cluster;
let edge: Node;
/** It trusts a second key, logs every request, and has a disk cache. */
let other: Node;
let release: string;

const data = folderWith();
const strangerKey = path.join(folderWith({ 'public.pem': generateKeyPair().publicPem }), 'public.pem');

function startOther() {
  const keys = ['--public-key', strangerKey, '--public-key', cluster.publicKey];
  return cluster.startEdge({ args: [...keys, '--data', data], set: { 'log.requests': 'true' } });
}

beforeAll(async () => {
  cluster = await Cluster.prepare({ files: SITE });
  [edge, other] = await Promise.all([cluster.startEdge(), startOther()]);
}, 120_000);

test('with no release it is alive, not ready, and answers 503', async () => {
  expect(await ask(edge.url)).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
  expect((await ask(`${edge.opsUrl}/healthz`)).status).toBe(200);
  expect(await readinessOf(edge)).toBe('503 no release');
  expect(await metricsOf(edge)).toMatchObject({
    release_sequence: 0,
    'requests_total{template="(none)",status="503"}': 1,
  });
});

test('it serves the first release when that comes, with any of its keys', async () => {
  await cluster.startStaging();
  release = await cluster.converged();
  for (const node of [edge, other]) {
    expect(await ask(node.url)).toMatchObject({
      body: 'version 1',
      headers: { 'x-samovar-release': release },
    });
    expect(await readinessOf(node)).toBe('200 ready');
  }
}, 120_000);

test('its worker has loaded neither the compiler, TypeScript nor Nest', async () => {
  const { body } = await ask(`${edge.url}/modules`);
  expect(body).toContain('libs/host/');
  expect(body).not.toMatch(/node_modules\/(typescript|@nestjs)\/|libs\/(compiler|builder)\//);
});

test.each(['/healthz', '/readyz', '/metrics'])("the visitors' port has no %s", async (route) => {
  expect((await ask(edge.url + route)).status).toBe(404);
});

test('a page that a slow client has not read yet is not overwritten by the next', async () => {
  const get = (text: string) => `GET /large?text=${text} HTTP/1.1\r\nHost: a\r\n`;
  const texts = Array.from({ length: 100 }, (_, number) => `${number}`.padStart(4, '0'));
  const socket = connect(Number(new URL(edge.url).port), '127.0.0.1');
  // One at a time and unread, they fill the system's buffers until a page has to wait in the edge's own.
  for (const text of texts) {
    socket.write(`${get(text)}${text === texts.at(-1) ? 'Connection: close\r\n' : ''}\r\n`);
    await ask(`${edge.url}/large?text=XXXX`);
  }
  const pages = Buffer.concat(await socket.toArray())
    .toString()
    .split(/HTTP\/1.1 200 [^]*?\r\n\r\n/)
    .slice(1);
  expect(pages.map((page, at) => page === texts[at]!.repeat(25_000))).toEqual(texts.map(() => true));
});

test('bodies, rare methods and malformed URLs reach the host', async () => {
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  const multipart = { 'content-type': 'multipart/form-data; boundary=b' };
  const part = '--b\r\nContent-Disposition: form-data; name="text"\r\n\r\nmilk\r\n--b--\r\n';
  const echo = `${edge.url}/echo`;
  expect((await ask(echo, { method: 'PUT', headers: form }, 'text=tea')).body).toBe('["PUT","tea"]');
  expect((await ask(echo, { method: 'POST', headers: multipart }, part)).body).toBe('["POST","milk"]');

  const fromHost = { headers: { 'x-samovar-release': release } };
  expect(await ask(edge.url, { method: 'PROPFIND' })).toMatchObject({ status: 405, ...fromHost });
  expect(await ask(`${edge.url}/a%zz`)).toMatchObject({ status: 400, ...fromHost });
  expect(await ask(`${edge.url}/${'a'.repeat(5000)}`)).toMatchObject({ status: 404, ...fromHost });
  const oversized = await ask(edge.url, { headers: { cookie: 'a'.repeat(100_000) } });
  expect(oversized).toMatchObject({ status: 431, body: expect.stringContaining('16384 bytes') });
});

test('a fault is logged with its request, its release and a Tea stack', async () => {
  const { status, headers, body } = await ask(`${edge.url}/fail?secret=1`);
  expect(status).toBe(500);
  expect(body).not.toContain('cracked');
  const line = await eventually(() => {
    const found = logOf(edge).find(({ requestId }) => requestId === headers['x-request-id']);
    expect(found).toMatchObject({ level: 'error', release, template: 'fail', path: '/fail' });
    return found;
  });
  expect(line.err.stack).toContain('at fail (fail.tea:2)');
});

test('log.requests gives a line for each request', async () => {
  await ask(`${other.url}/?secret=1`, { headers: { 'x-request-id': 'from-the-proxy' } });
  const line = { requestId: 'from-the-proxy', release, template: 'index', status: 200, bytes: 9 };
  await eventually(() => expect(logOf(other)).toContainEqual(expect.objectContaining(line)));
  expect(other.output).not.toContain('secret');
});

test('a promise that an application forgets is logged, and the edge goes on', async () => {
  await ask(`${edge.url}/forget`);
  await edge.waitFor(/unhandled rejection: nobody awaits this/);
  expect((await ask(edge.url)).status).toBe(200);
});

test('metrics count by template, and never by URL', async () => {
  for (const route of ['/deep', '/robots.txt', '/no/such/page']) await ask(edge.url + route);
  const metrics = await metricsOf(edge);
  expect(metrics).toMatchObject({
    'requests_total{template="fail",status="500"}': 1,
    'request_duration_seconds_count{template="fail"}': 1,
    'faults_total{template="fail"}': 1,
    'limit_breaches_total{limit="depth"}': 1,
    'response_bytes_total{template="(asset)"}': 14,
    [`release_responses_total{release="${release}",outcome="error"}`]: 2,
    [`release_info{release="${release}",role="live"}`]: 1,
    release_sequence: 1,
    release_lag_seconds: 0,
    redis_connected: 1,
    workers: 1,
    process_resident_memory_bytes: expect.any(Number),
  });
  expect(Object.keys(metrics).join()).not.toContain('such');
});

test('a session follows its visitor from edge to edge', async () => {
  const first = await ask(`${edge.url}/visits`);
  const headers = { cookie: first.headers['set-cookie']![0]!.split(';')[0] };
  expect((await ask(`${other.url}/visits`, { headers })).body).toBe('2');
  expect((await ask(`${edge.url}/visits`, { headers })).body).toBe('3');
});

test('during a canary each visitor stays on one side, on every edge', async () => {
  await cluster.publish(version(2), { canary: 50 });
  const seen = new Set<string>();
  for (let visitor = 0; visitor < 40; visitor++) {
    const { body, headers } = await ask(edge.url);
    const cookie = headers['set-cookie']![0]!.split(';')[0];
    const again = await ask(other.url, { headers: { cookie } });
    expect([again.body, again.headers['set-cookie'], again.headers.vary]).toEqual([
      body,
      undefined,
      'Cookie',
    ]);
    seen.add(body);
  }
  expect([...seen].sort()).toEqual(['version 1', 'version 2']);
  expect((await metricsOf(edge)).canary_percent).toBe(50);

  const { headers } = await ask(`${edge.url}/visits`);
  expect(headers['set-cookie']!.map((cookie) => cookie.split('=')[0])).toEqual([
    'samovar_canary',
    'samovar_session',
  ]);

  await cluster.run('rollback');
  const after = await ask(edge.url);
  expect([after.body, after.headers['set-cookie'], after.headers.vary]).toEqual([
    'version 1',
    undefined,
    undefined,
  ]);
});

test('it refuses a release that its applications cannot run, and keeps serving', async () => {
  const outcome = await cluster.publish({
    'WEB-INF/probe.ts': PROBE.replace('pid():', "brew(): string { return 'tea'; }\n pid():"),
    'index.tea': '<% template index() brew() %>',
  });
  expect(outcome.result).toBe('refused');
  await edge.waitFor(/refused release \w+: it needs .*brew/);
  expect((await ask(edge.url)).body).toBe('version 1');
  expect(await metricsOf(edge)).toMatchObject({
    'release_refusals_total{kind="incompatible"}': 1,
    release_refused: 1,
  });

  await cluster.publish({ 'WEB-INF/probe.ts': PROBE, ...version(3) });
  expect((await ask(edge.url)).body).toBe('version 3');
  expect((await metricsOf(edge)).release_refused).toBe(0);
}, 120_000);

test('with Redis down, pages work and sessions get a 503', async () => {
  await cluster.redis.kill();
  await eventually(async () => expect((await metricsOf(edge)).redis_connected).toBe(0));
  expect((await ask(edge.url)).body).toBe('version 3');
  expect((await ask(`${edge.url}/visits`)).status).toBe(503);
  expect(await readinessOf(edge)).toBe('200 ready');
});

test('an edge with a data folder starts from its cache while Redis is down', async () => {
  await other.stop();
  expect(readdirSync(path.join(data, 'edge'))).toContain('Unnamed_Cluster.cache');
  other = await startOther();
  expect((await ask(other.url)).body).toBe('version 3');
});

test('on SIGTERM it finishes its requests, then stops its applications, and exits with 0', async () => {
  const held = await holdRequest(edge);
  edge.signal('SIGTERM');
  await eventually(async () => expect(await readinessOf(edge)).toBe('503 draining'));
  await eventually(() => expect(ask(edge.url)).rejects.toThrow('ECONNREFUSED'));
  expect(edge.output).not.toContain('probe destroyed');

  held.release();
  expect(await held.reply).toMatchObject({ body: 'released', headers: { connection: 'close' } });
  expect((await edge.exited).code).toBe(0);
  expect(edge.output).toContain('probe destroyed');
});

describe('a mistake stops the start, and is named', () => {
  const site = folderWith();
  const key = ['--public-key', strangerKey];

  test.each([
    ['no Redis', () => key, 2, 'give --redis <url>'],
    ['no key', () => ['--redis', cluster.redis.url], 2, 'give --public-key <file>'],
    ['a bad URL', () => ['--redis', 'localhost', ...key], 1, 'is not a Redis URL'],
    ['a missing key', () => ['--redis', cluster.redis.url, '--public-key', 'no.pem'], 1, 'does not exist'],
    [
      'a port in use',
      () => ['--redis', cluster.redis.url, ...key, '--workers', '2', '--port', new URL(other.url).port],
      1,
      'is already in use',
    ],
  ])('%s', async (_name, args, code, message) => {
    expect(await runSamovar(['edge', site, ...args()])).toMatchObject({
      code,
      stderr: expect.stringContaining(message),
    });
  });
});
