import { Cluster, type Node } from '@samovar/testing/cluster';
import { eventually } from '@samovar/testing/waiting';
import { PROBE, SITE, ask, logOf, metricsOf, readinessOf } from './site';

const FOREVER = '/count?n=2000000000';
const SLOW_PAGE = 'requests_refused_total{reason="slow_page"}';

// The tests share one edge with one worker, and run in order.
let cluster: Cluster;
let edge: Node;

const pidOfWorker = async () => Number((await ask(`${edge.url}/pid`)).body);

beforeAll(async () => {
  cluster = await Cluster.prepare({
    files: {
      ...SITE,
      'WEB-INF/probe.ts': PROBE.replace(
        'pid():',
        "spin(): void { this.log.info('spinning'); for (;;); }\n pid():",
      ),
      'spin.tea': '<% template spin() spin() %>',
      'count.tea': '<% template count(int n) x = 0 foreach (i in 1..n) { x = (x + i) % 7 } n %>',
    },
  });
  [edge] = await Promise.all([
    cluster.startEdge({ set: { 'edge.workerTimeout': '3s' } }),
    cluster.startStaging(),
  ]);
  await cluster.converged();
}, 120_000);

test('while a page loops, other requests and health checks are answered first', async () => {
  const order: string[] = [];
  const visit = async (url: string) => {
    const reply = await ask(url);
    order.push(`${reply.status} ${reply.body.length < 20 ? reply.body.trim() : 'error'}`);
    return reply;
  };
  const flood = Array.from({ length: 10 }, () => visit(edge.url + FOREVER));
  for (const url of [edge.url, `${edge.url}/count?n=7`, `${edge.opsUrl}/healthz`]) await visit(url);
  const refused = (await Promise.all(flood)).filter(({ status }) => status === 503);

  expect(order.slice(0, 3)).toEqual(['200 version 1', '200 7', '200 ok']);
  expect(refused.length).toBeGreaterThanOrEqual(8);
  expect(refused[0]!.headers['retry-after']).toBe('5');
  expect((await metricsOf(edge))[SLOW_PAGE]).toBe(refused.length);
  expect(logOf(edge).filter(({ reason }) => reason === 'slow_page')).toMatchObject([{ template: 'count' }]);
});

test("an application's endless loop ends with its worker, and waiting visitors are served", async () => {
  const stuck = await pidOfWorker();
  const looping = ask(`${edge.url}/spin`).catch((error) => error.code);
  await edge.waitFor(/spinning/);
  const waiting = ask(edge.url);
  const stuckAt = Date.now();
  await eventually(async () => expect(await readinessOf(edge)).toBe('503 no worker'));
  expect((await ask(`${edge.opsUrl}/healthz`)).status).toBe(200);
  await eventually(async () =>
    expect(Date.parse((await cluster.status()).edges[0]!.lastSeen)).toBeGreaterThan(stuckAt),
  );

  await edge.waitFor(/replacing worker 1: it was stuck/);
  expect(await looping).toBe('ECONNRESET');
  expect((await waiting).body).toBe('version 1');
  expect(await pidOfWorker()).not.toBe(stuck);
  expect(edge.output.match(/spinning/g)).toHaveLength(1);
  expect(await metricsOf(edge)).toMatchObject({ worker_restarts_total: 1, workers: 1 });
});

test('a worker in an endless loop does not outlive a killed edge', async () => {
  ask(`${edge.url}/spin`).catch(() => {});
  await edge.waitFor(/spinning[^]*spinning/);
  edge.signal('SIGKILL');
  // The worker shares the edge's output, which closes only when both have ended.
  await edge.exited;
  await expect(ask(edge.url)).rejects.toThrow('ECONNREFUSED');
});
