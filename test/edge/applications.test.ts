import { rmSync } from 'node:fs';
import { Agent } from 'node:http';
import path from 'node:path';
import { Cluster, type Node } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { Receiver } from '@samovar/testing/receiver';
import { eventually } from '@samovar/testing/waiting';
import { ask, holdRequest, metricsOf } from './site';

const application = (version: string, init = '') => ({
  'WEB-INF/shop.ts': `import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ApplicationConfig, Sql } from 'samovar';

export class Shop {
  async init(config: ApplicationConfig): Promise<void> {
    ${init}
    const routes = config.getRoutes();
    routes.all('/echo', (r) => ({ json: ['${version}', r.getRemoteAddr(), r.getBody().length] }), { csrf: false });
    routes.get('/order', async () => {
      const sql = config.getPlugin('Database') as unknown as Sql;
      await sql.run\`CREATE TABLE IF NOT EXISTS orders (id serial, tea text UNIQUE)\`;
      const { id } = (await sql.first<{ id: number }>\`INSERT INTO orders DEFAULT VALUES RETURNING id\`)!;
      return { json: ['${version}', id] };
    });
  }
  destroy(): void { console.log('destroyed ${version}'); }
  version(): string { return '${version}'; }
  pid(): string { return String(process.pid); }
  async hold(folder: string): Promise<void> {
    writeFileSync(folder + '/arrived', '');
    while (!existsSync(folder + '/go')) await sleep(10);
  }
}`,
  'index.tea': `<% template index() '${version} ' version() %>`,
});

// The tests share one edge that has no site, and run in order.
let cluster: Cluster;
let edge: Node;
let collector: Receiver;

const textOf = async (url: string, options = {}, body?: string) =>
  (await ask(edge.url + url, options, body)).body;
const oneConnection = () => ({ agent: new Agent({ keepAlive: true, maxSockets: 1 }) });
const codeOf = async () => (await cluster.status()).edges[0]!;

/** Gives what visitors on new and on kept-alive connections saw during `work`, without repeats. */
async function seenDuring(work: () => Promise<unknown>, url = '/') {
  let isDone = false;
  const visits = [{}, oneConnection(), oneConnection()].map(async (options) => {
    const seen: string[] = [];
    while (!isDone) seen.push(await textOf(url, options));
    seen.push(await textOf(url, options));
    return seen.filter((text, at) => text !== seen[at - 1]);
  });
  await work().finally(() => (isDone = true));
  return Promise.all(visits);
}

beforeAll(async () => {
  cluster = await Cluster.prepare({
    files: {
      'WEB-INF/teaservlet.properties': [
        'release.applications = true',
        'applications.Shop.class = ./shop.ts#Shop',
        'plugins.Database.class = samovar#SqlPlugin',
        'assets.keepRemoved = 1h',
        'server.etag = true',
      ].join('\n'),
      ...application('a'),
      'public/old.js': 'old',
      'pid.tea': '<% template pid() pid() %>',
      'hold.tea': '<% template hold(String folder) hold(folder) version() %>',
    },
    set: { 'cluster.deadline': '2s', 'cluster.heartbeat': '200ms', 'edge.workerTimeout': '2m' },
  });
  collector = await Receiver.start();
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_BSP_SCHEDULE_DELAY: '50',
    OTEL_TRACES_SAMPLER: 'parentbased_always_off',
  };
  edge = await cluster.startEdge({ site: null, args: ['--allow-applications', '--data', folderWith()], env });
}, 120_000);

test('it says 503 until the first release brings its applications', async () => {
  expect((await ask(edge.url)).status).toBe(503);
  await cluster.startStaging();
  await cluster.converged();
  expect(await textOf('/')).toBe('a a');
  expect((await codeOf()).applications).toMatch(/^release:[0-9a-f]{12}$/);
}, 120_000);

test('a change to templates alone starts nothing', async () => {
  const pid = await textOf('/pid');
  await cluster.publish({ 'new.tea': '<% template new() %>new' });
  expect([await textOf('/new'), await textOf('/pid')]).toEqual(['new', pid]);
});

test("the site's settings for caching come with the release", async () => {
  expect((await ask(edge.url)).headers.etag).toMatch(/^W\//);
  rmSync(path.join(cluster.site, 'public/old.js'));
  await cluster.publish();
  expect(await textOf('/old.js')).toBe('old');
});

test('a switch fails no request, keeps idle connections, and lets the old code finish', async () => {
  const idle = oneConnection();
  const oldPid = Number(await textOf('/pid', idle));
  const [socket] = Object.values(idle.agent.freeSockets).flat();
  const held = await holdRequest(edge);

  const seen = await seenDuring(() => cluster.publish(application('b')));
  expect(seen).toEqual(seen.map(() => ['a a', 'b b']));
  expect(edge.output).not.toContain('destroyed a');
  held.release();
  expect((await held.reply).body).toBe('a');
  await edge.waitFor(/destroyed a/);
  await eventually(() => expect(() => process.kill(oldPid, 0)).toThrow('ESRCH'));

  expect(await textOf('/', idle)).toBe('b b');
  expect(Object.values(idle.agent.freeSockets).flat()).toEqual([socket]);
  expect(await metricsOf(edge)).toMatchObject({ workers: 1, worker_restarts_total: 0 });
}, 120_000);

test('a failing init refuses the publish with its message and line, even after the deadline', async () => {
  const outcome = await cluster.publish(
    application('c', "await sleep(2500); throw new Error('no kettle at db://u:pw@h');"),
  );
  expect(outcome).toMatchObject({
    result: 'refused',
    edges: [{ reason: expect.stringMatching(/shop\.ts:7\b.*no kettle at db:\/\/u:\*+@h/) }],
  });
  expect(await textOf('/')).toBe('b b');
}, 120_000);

test('a canary runs both, on one connection too, and they share the embedded database', async () => {
  expect(await textOf('/order')).toBe('["b",1]');
  await cluster.publish(application('d'), { canary: 50 });
  const { applications, canaryApplications } = await codeOf();
  expect(canaryApplications).not.toBe(applications);

  const connection = oneConnection();
  const as = (bucket: number) => ({ ...connection, headers: { cookie: `samovar_canary=${bucket}` } });
  const [onLive, onCanary] = (await textOf('/', as(0))) === 'b b' ? [as(0), as(5000)] : [as(5000), as(0)];
  expect([await textOf('/', onCanary), await textOf('/', onLive)]).toEqual(['d d', 'b b']);
  expect(await textOf('/echo', { ...onCanary, method: 'POST' }, 'x'.repeat(500_000))).toBe(
    '["d","127.0.0.1",500000]',
  );
  expect((await ask(`${edge.url}/echo`, { ...onCanary, method: 'POST' }, 'x'.repeat(2 ** 21))).status).toBe(
    413,
  );
  expect([await textOf('/order', onCanary), await textOf('/order', onLive)]).toEqual(['["d",2]', '["b",3]']);

  const traceparent = `00-${'1'.repeat(32)}-${'2'.repeat(16)}-01`;
  await textOf('/echo', { ...onCanary, headers: { ...onCanary.headers, traceparent } });
  const spans = () =>
    collector.jsonBodies.flatMap(({ resourceSpans }) => resourceSpans[0].scopeSpans[0].spans);
  await eventually(() =>
    expect(spans()).toMatchObject([{ name: 'GET /echo', parentSpanId: '2'.repeat(16) }]),
  );
}, 120_000);

test('a promotion hands the database over, with no order lost', async () => {
  const seen = await seenDuring(async () => {
    await cluster.run('promote');
    await edge.waitFor(/destroyed b/);
  }, '/order');
  const ids = seen.flat().map((text) => JSON.parse(text)[1] as number);
  expect(ids.sort((a, b) => a - b)).toEqual(ids.map((_, at) => 4 + at));
  expect(await textOf('/order')).toBe(`["d",${4 + ids.length}]`);
}, 120_000);

test('a rollback brings back the old code, and so does a replaced worker', async () => {
  const seen = await seenDuring(() => cluster.run('rollback'));
  expect(seen).toEqual(seen.map(() => ['d d', 'b b']));
  await edge.waitFor(/destroyed d/);
  process.kill(Number(await textOf('/pid')), 'SIGKILL');
  await eventually(async () => expect(await textOf('/')).toBe('b b'));
}, 120_000);

test('an init that outlasts cluster.initTimeout is refused', async () => {
  const hasty = await cluster.startEdge({
    site: null,
    args: ['--allow-applications'],
    set: { 'cluster.initTimeout': '1ms' },
  });
  await hasty.waitFor(/refused release \w+: .*did not start within cluster\.initTimeout/);
  expect((await ask(hasty.url)).status).toBe(503);
  await hasty.stop();
}, 120_000);

test('an edge without the flag refuses by name', async () => {
  const other = await cluster.startEdge({ site: folderWith() });
  await other.waitFor(/refused release \w+: .*without --allow-applications/);
}, 120_000);
