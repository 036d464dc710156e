// One story, told in order: the compose file's services come up, and then each thing goes wrong that the
// dashboard and the alerts should show. At the end, every one of their queries must have had data.
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { generateKeyPair } from '@samovar/release';
import { parse } from 'yaml';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';
import { REPOSITORY, read } from './compose-file';
import { LocalCompose } from './local-compose';
import { START_MILLIS, describeOnLinux } from './local-network';

jest.setTimeout(START_MILLIS + 60_000);

const dashboard = JSON.parse(read('deploy/grafana/dashboards/samovar.json'));
const ALERTS = parse(read('deploy/prometheus/alerts.yml')).groups.flatMap(({ rules }) => rules);
const DASHBOARD_QUERIES = [
  ...dashboard.panels.flatMap(({ title, targets = [] }) => targets.map(({ expr }) => [title, expr])),
  ...dashboard.annotations.list.map(({ name, expr }) => [name, expr]),
];

const ADDITIONS = {
  'visitor.tea': `<% template visitor() getRequest().remoteAddr & ' ' & getRequest().scheme`,
  'WEB-INF/held.ts': `import { existsSync } from 'node:fs';
    export default class {
      async getTemplates() {
        while (existsSync(__dirname + '/hold')) await new Promise((resolve) => setTimeout(resolve, 50));
        return {};
      }
    }`,
  'WEB-INF/teaservlet.xml': read('examples/hello/WEB-INF/teaservlet.xml').replace(
    '<template>',
    '<template><sources.held.class>./held.ts</sources.held.class>',
  ),
};

describeOnLinux('the compose file’s services, as local processes', () => {
  const site = folderWith();
  const startedAt = Date.now() / 1000;
  let compose: LocalCompose;

  const samovar = (...args: string[]) => compose.exec('staging', 'samovar', ...args);
  const redis = async (...args: string[]) => {
    const { hostname, port } = new URL(compose.url('redis', 6379));
    const password = readFileSync(
      path.join(compose.volume('edge-secrets'), 'SAMOVAR_REDIS_PASSWORD'),
      'utf8',
    ).trim();
    return compose.exec(
      'redis',
      'redis-cli',
      '-h',
      hostname,
      '-p',
      port,
      ...args.map((arg) => arg.replace('PASSWORD', password)),
    );
  };

  async function visit(page = '/', headers = {}) {
    const response = await fetch(compose.url('balancer', 8080) + page, { headers });
    return { status: response.status, text: await response.text() };
  }

  /** Gives the statuses that a steady visitor saw meanwhile. */
  async function whileVisiting(page: string, work: () => Promise<unknown>) {
    const statuses = new Set<number>();
    let isDone = false;
    const visiting = async () => {
      for (; !isDone; await sleep(25)) statuses.add((await visit(page)).status);
    };
    await Promise.all([visiting(), work().finally(() => (isDone = true))]);
    return [...statuses];
  }

  async function ask(route: string, parameters: Record<string, string>) {
    const response = await fetch(
      `${compose.url('prometheus', 9090)}/api/v1/${route}?${new URLSearchParams(parameters)}`,
    );
    const { data, error } = await response.json();
    if (error) throw new Error(error);
    return data.result;
  }

  const valuesOf = async (query: string) =>
    (await ask('query', { query })).map(({ value }) => Number(value[1]));
  const until = (query: string, ...values: number[]) =>
    eventually(async () => {
      await sleep(100);
      expect({ [query]: await valuesOf(query) }).toEqual({ [query]: values });
    }, 60_000);
  const untilAlerted = (name: string) => until(`group(ALERTS{alertname="${name}"})`, 1);

  async function hasHadData(query: string) {
    const range = { start: `${startedAt}`, end: `${Date.now() / 1000}`, step: '500ms' };
    const series = await ask('query_range', { ...range, query: query.replaceAll('$__rate_interval', '20s') });
    return series.some(({ values }) => values.some(([, value]) => Number.isFinite(Number(value))));
  }

  async function publish(files: Record<string, string>) {
    writeFiles(site, files);
    expect(await samovar('publish')).toMatchObject({ code: 0 });
  }

  beforeAll(async () => {
    cpSync(path.join(REPOSITORY, 'examples/hello'), site, {
      recursive: true,
      filter: (file) => path.basename(file) !== '.samovar',
    });
    writeFiles(site, ADDITIONS);
    compose = await LocalCompose.open(REPOSITORY, { SAMOVAR_SITE: site });
    await compose.up('redis', 'staging', 'edge', 'balancer', 'prometheus');
  });

  test('the balancer serves the site from both edges, and Prometheus finds everything', async () => {
    expect((await visit('/?name=Ada')).text).toContain('Hello, Ada!');
    const statuses = await whileVisiting('/', async () => {
      await until('count(up == 1)', 4);
      await until('count(sum by (instance) (increase(samovar_requests_total{job="edge"}[1m])) > 20)', 2);
      await until('samovar:health:verdict', 0);
      await until('samovar:reach:verdict', 0);
    });
    expect(statuses).toEqual([200]);
    const targets = await (await fetch(`${compose.url('prometheus', 9090)}/api/v1/targets`)).text();
    expect(targets).toContain(compose.hasSystemDns ? '"__meta_dns_name":"edge"' : '__meta_filepath');
    for (const { alert, expr } of ALERTS) expect([alert, await valuesOf(expr)]).toEqual([alert, []]);
  });

  test('a visitor reaches only the site, and cannot pass for another', async () => {
    for (const page of ['/metrics', '/readyz', '/system/console'])
      expect((await visit(page)).status).toBe(404);
    const forged = { 'x-forwarded-for': '203.0.113.9', 'x-forwarded-proto': 'https' };
    expect((await visit('/visitor', forged)).text).toMatch(/^127\.[\d.]+ http$/);
  });

  test('Redis wants its password, and never evicts', async () => {
    expect((await redis('ping')).stdout).toContain('NOAUTH');
    expect((await redis('-a', 'PASSWORD', 'config', 'get', 'maxmemory-policy')).stdout).toContain(
      'noeviction',
    );
  });

  test('an edit is published with "samovar publish", and shows as harmless', async () => {
    await publish({ 'index.tea': read('examples/hello/index.tea').replace('Hello', 'Welcome') });
    for (let each = 0; each < 4; each++) expect((await visit()).text).toContain('Welcome, world!');
    await whileVisiting('/', async () => {
      await until('samovar:regression:verdict >= bool 0', 1);
      // Well over the 20 that the next verdict needs of it, since `increase` overestimates while a count is rising.
      await until('sum(samovar:side_responses:increase1h{side="latest"}) > bool 100', 1);
    });
    expect(await valuesOf('samovar:side_errors:ratio1h')).toEqual([0, 0]);
    await until('samovar:reach:verdict', 0);
  });

  test('a release that fails shows as worse, until it is rolled back', async () => {
    await publish({ 'index.tea': `<% template index(String name) name.trim()` });
    await whileVisiting('/', async () => {
      await until('samovar:regression:verdict', 2);
      await until('samovar:health:verdict', 2);
      await untilAlerted('SamovarErrorRateHigh');
    });
    expect(await samovar('rollback')).toMatchObject({ code: 0 });
    expect((await visit()).text).toContain('Welcome, world!');
    await until('samovar:regression:verdict == bool 2', 0);
  });

  test('a new edge is found; with the wrong key it gets no visitors, and refuses a publish', async () => {
    const secrets = folderWith();
    cpSync(compose.volume('edge-secrets'), secrets, { recursive: true });
    writeFiles(secrets, { 'public.pem': generateKeyPair().publicPem });
    const edge = compose.add('edge', { 'edge-secrets': secrets });
    await untilAlerted('SamovarEdgeBehind');
    await until('samovar_edges{health="refusing"}', 1);
    await until('samovar:reach:verdict', 1);
    expect(await compose.isHealthy(edge)).toBe(false);

    writeFiles(site, { 'index.tea': read('examples/hello/index.tea') });
    const statuses = await whileVisiting('/', async () => {
      expect(await samovar('publish')).toMatchObject({ code: 1 });
      await untilAlerted('SamovarReleaseRefused');
      await until('samovar:reach:verdict', 2);
    });
    expect(statuses).toEqual([200]);
    await edge.process!.stop();
  });

  test('an edge dies and a compile hangs, and no visitor notices', async () => {
    writeFiles(site, { 'WEB-INF/hold': '' });
    const compiling = samovar('compile');
    const statuses = await whileVisiting('/', async () => {
      await compose.all('edge')[0].process!.stop('SIGKILL');
      await Promise.all(['SamovarEdgeSilent', 'SamovarQueueStuck'].map(untilAlerted));
    });
    expect(statuses).toEqual([200]);
    rmSync(path.join(site, 'WEB-INF/hold'));
    expect(await compiling).toMatchObject({ code: 0 });
  });

  test('the site outlasts Redis, which comes back with its data', async () => {
    await redis('-a', 'PASSWORD', 'set', 'kept', 'yes');
    const [container] = compose.all('redis');
    await container.process!.stop();
    expect(await whileVisiting('/', () => untilAlerted('SamovarRedisAway'))).toEqual([200]);

    await compose.until(compose.start(container), 'service_healthy');
    expect((await redis('-a', 'PASSWORD', 'get', 'kept')).stdout).toBe('yes\n');
    await until('min(samovar_redis_connected)', 1);
  });

  test('Redis fills up, and then takes no writes, so that a rollback waits', async () => {
    const configure = (...setting: string[]) => redis('-a', 'PASSWORD', 'config', 'set', ...setting);
    await configure('maxmemory', '500kb');
    await untilAlerted('SamovarRedisNearlyFull');
    await configure('maxmemory', '1gb');

    expect(await samovar('publish', '--canary', '99')).toMatchObject({ code: 0 });
    await configure('min-replicas-to-write', '1');
    expect((await samovar('rollback')).stderr).toContain('cannot write it to Redis');
    await untilAlerted('SamovarChangeUnannounced');
    await configure('min-replicas-to-write', '0');
    await until('samovar_release_announced', 1);
    await eventually(async () => expect((await visit()).text).toContain('Welcome, world!'));
  });

  test('staging and the last edge stop cleanly, and wrote nothing in the site', async () => {
    for (const { process } of [...compose.all('staging'), ...compose.all('edge')]) {
      expect(await process!.stop()).toMatchObject({ code: 0 });
    }
    await Promise.all(['SamovarTargetDown', 'SamovarNoEdgeServing'].map(untilAlerted));
    await until('samovar:health:verdict', 3);
    expect(existsSync(path.join(site, '.samovar'))).toBe(false);
  });

  test.each(DASHBOARD_QUERIES)('the dashboard’s "%s" has had data', async (_title, query) => {
    expect(await hasHadData(query)).toBe(true);
  });

  test.each(ALERTS)('the query of $alert has had data', async ({ expr }) => {
    expect(await hasHadData(expr)).toBe(true);
  });
});
