import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Cluster, type Node } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';
import { SITE, ask, holdRequest, metricsOf, readinessOf, version } from './site';

const PID_REQUESTS = 'requests_total{template="pid",status="200"}';

// The tests share one edge, and run in order.
let cluster: Cluster;
let edge: Node;
let asked = 0;

/** While this file exists, the application fails to start. */
const breaker = path.join(folderWith(), 'broken');
const options = {
  args: ['--workers', '2'],
  env: { BROKEN_IF: breaker },
  set: { 'edge.workerTimeout': '5s' },
};

/** The workers that answer a few requests. */
async function pids() {
  const seen = new Set<number>();
  for (let count = 0; count < 6; count++) {
    const { status, body } = await ask(`${edge.url}/pid`);
    expect(status).toBe(200);
    asked++;
    seen.add(Number(body));
  }
  return [...seen];
}

function twoWorkers() {
  return eventually(async () => {
    const found = await pids();
    expect(found).toHaveLength(2);
    return found as [number, number];
  }, 50_000);
}

/** Resolves when the primary has noticed, so that it passes the worker no more connections. */
async function killWorker(pid: number) {
  const before = (await metricsOf(edge)).worker_restarts_total!;
  process.kill(pid, 'SIGKILL');
  await eventually(async () => expect((await metricsOf(edge)).worker_restarts_total).toBeGreaterThan(before));
}

beforeAll(async () => {
  cluster = await Cluster.prepare({ files: SITE });
  [edge] = await Promise.all([cluster.startEdge(options), cluster.startStaging()]);
  await cluster.converged();
}, 120_000);

test('the workers share the port, are one edge to staging, and all switch', async () => {
  expect(await twoWorkers()).not.toContain(edge.pid);
  expect((await cluster.publish(version(2))).edges).toMatchObject([{ answer: 'serving' }]);
  await eventually(async () => expect((await cluster.status()).edges).toMatchObject([{ requests: asked }]));
  for (let count = 0; count < 6; count++) expect((await ask(edge.url)).body).toBe('version 2');
});

test('counters are summed over the workers, and states are not', async () => {
  const release = await cluster.converged();
  expect(await metricsOf(edge)).toMatchObject({
    [PID_REQUESTS]: asked,
    'request_duration_seconds_bucket{template="pid",le="+Inf"}': asked,
    [`release_info{release="${release}",role="live"}`]: 1,
    release_sequence: 2,
    redis_connected: 1,
    workers: 2,
  });
});

test('a stuck worker does not blind the metrics, and is replaced', async () => {
  const [stuck] = await twoWorkers();
  await metricsOf(edge);
  process.kill(stuck, 'SIGSTOP');
  expect((await metricsOf(edge))[PID_REQUESTS]).toBe(asked);
  await edge.waitFor(/replacing worker \d: it was stuck/);
  expect(await twoWorkers()).not.toContain(stuck);
}, 120_000);

test('a dead worker is replaced, even after failed attempts, and its counts are kept', async () => {
  const [dead, survivor] = await twoWorkers();
  writeFileSync(breaker, '');
  await killWorker(dead);
  await edge.waitFor(
    /replacing worker \d: it was ended by SIGKILL[^]*replacing worker \d: .*kettle is missing/,
  );
  expect(await pids()).toEqual([survivor]);
  expect(await readinessOf(edge)).toBe('200 ready');

  rmSync(breaker);
  expect(await twoWorkers()).toContain(survivor);
  expect(await metricsOf(edge)).toMatchObject({ [PID_REQUESTS]: asked, workers: 2 });
}, 120_000);

test('a replacement gets its release while Redis is down', async () => {
  const [dead] = await twoWorkers();
  await cluster.redis.kill();
  await killWorker(dead);
  expect(await twoWorkers()).not.toContain(dead);
  expect(await readinessOf(edge)).toBe('200 ready');
  await cluster.redis.start();
}, 120_000);

test('on SIGTERM the workers finish their requests, and none is left', async () => {
  const workers = await twoWorkers();
  const held = await holdRequest(edge);
  edge.signal('SIGTERM');
  await eventually(async () => expect(await readinessOf(edge)).toBe('503 draining'));
  // A connection that arrives just as the last worker closes the port stays unanswered in Node's primary.
  const knock = () => ask(edge.url, { signal: AbortSignal.timeout(1000) });
  await eventually(() => expect(knock()).rejects.toThrow('ECONNREFUSED'));

  held.release();
  expect((await held.reply).body).toBe('released');
  expect((await edge.exited).code).toBe(0);
  for (const pid of workers) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});

test('an application that cannot start stops the whole edge', async () => {
  writeFileSync(breaker, '');
  await expect(cluster.startEdge(options)).rejects.toThrow(
    /error: worker \d cannot start: .*kettle is missing/,
  );
});
