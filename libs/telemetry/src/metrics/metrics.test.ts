import { settingsWithoutSite } from '@samovar/config';
import { Gauge, Registry } from 'prom-client';
import { CombinedMetrics } from './combined';
import { snapshotOf } from './registry';
import { type CountedRequest, RequestMetrics } from './requests';

const PAGE = { release: 'a', kind: 'template', template: 'index', action: null, fault: null };

function worker(set: Record<string, string> = {}) {
  const registry = new Registry();
  const metrics = new RequestMetrics(registry, settingsWithoutSite({ set }));
  metrics.noteReleases(['a']);
  const count = (request: Partial<CountedRequest> = {}) =>
    metrics.count({ ...PAGE, status: 200, bytes: 10, millis: 1, ...request });
  return { registry, metrics, count };
}

/** The lines of one metric, from its labels on. */
function series(text: string, name: string) {
  return [...text.matchAll(new RegExp(`^samovar_${name}([{ ].*)$`, 'gm'))].map((match) => match[1]);
}

test('durations are in seconds, in buckets that include their bound and those below', async () => {
  const { registry, count } = worker();
  for (const millis of [1, 20, 60_000]) count({ millis });
  const text = await registry.metrics();
  expect(series(text, 'request_duration_seconds_bucket')).toEqual(
    expect.arrayContaining([
      '{template="index",le="0.00025"} 0',
      '{template="index",le="0.001"} 1',
      '{template="index",le="0.025"} 2',
      '{template="index",le="10"} 2',
      '{template="index",le="+Inf"} 3',
    ]),
  );
  expect(series(text, 'request_duration_seconds_sum')).toContain('{template="index"} 60.021');
});

test('templates, statuses and releases are bounded, and no request goes uncounted', async () => {
  const { registry, metrics, count } = worker({ 'metrics.maxTemplates': '2' });
  count({ template: null, kind: 'action', action: 'GET /a/:id' });
  for (let n = 0; n < 50; n++) {
    metrics.noteReleases(['a', `canary${n}`]);
    count({ template: `page${n}`, status: 600 + n });
  }
  const text = await registry.metrics();
  expect(series(text, 'requests_total').filter((line) => !line!.endsWith(' 0'))).toEqual([
    '{template="GET /a/:id",status="200"} 1',
    '{template="page0",status="6xx"} 1',
    '{template="(other)",status="6xx"} 49',
  ]);
  expect(series(text, 'release_response_seconds_count')).toEqual([
    '{release="canary47"} 0',
    '{release="canary48"} 0',
    '{release="a"} 51',
    '{release="canary49"} 0',
  ]);
});

test('with instrumentation off, no template has a label', async () => {
  const { registry, count } = worker({ 'instrumentation.enabled': 'false' });
  count();
  expect(series(await registry.metrics(), 'requests_total')).toContain('{template="(other)",status="200"} 1');
});

test("dead workers' counters stay, but not their gauges or the releases that only they knew", async () => {
  const combined = new CombinedMetrics<number>();
  for (const number of [1, 2, 3]) {
    const { registry, metrics, count } = worker();
    new Gauge({ name: 'samovar_memory', help: 'Memory.', registers: [registry] }).set(5);
    metrics.noteReleases([`only${number}`]);
    count();
    combined.update(number, await snapshotOf(registry));
  }
  combined.retire(1);
  combined.retire(2);

  const text = await combined.print([]);
  expect(series(text, 'requests_total')).toContain('{template="index",status="200"} 3');
  expect(series(text, 'release_response_seconds_count')).toEqual(['{release="a"} 3', '{release="only3"} 0']);
  expect(series(text, 'memory')).toEqual([' 5']);
});
