import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Cluster } from '@samovar/testing/cluster';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { runSamovar, spawnSamovar } from '@samovar/testing/processes';
import { startRedis } from '@samovar/testing/redis';
import { eventually } from '@samovar/testing/waiting';
import { ignoreProgress, printing, scrape, visit } from './helpers';

const PAGES = 240;
const SECRET = 'a-secret-for-the-workers-0123456789';

let cluster: Cluster;

function siteAt(version: number) {
  const pages = Array.from({ length: PAGES }, (_, page) => [
    `page${page}.tea`,
    `<% template page${page}(Integer n) call layout("page ${page}") { %>version ${version}: <% n } %>`,
  ]);
  const layout = `<% template layout(String title) { ... } %><h1><% title %> ${version}</h1><% ... %>`;
  return { ...Object.fromEntries(pages), 'layout.tea': layout };
}

/** A worker reads its configuration again for each compile, and this one hangs once there is a file `hang`. */
const HANGING_SITE = {
  'WEB-INF/teaservlet.properties': 'properties.factory.class = ./factory.js#Factory',
  'WEB-INF/factory.js': `import { existsSync } from 'node:fs';
    export class Factory {
      createProperties() {
        return existsSync(__dirname + '/hang') ? new Promise(() => {}) : {};
      }
    }`,
};

/** Its site has no templates. */
async function startWorker({ secret = SECRET, site = folderWith() } = {}) {
  const args = ['worker', site, '--redis', cluster.redis.url, '--set', 'log.debug=true', '--ops-port', '0'];
  const worker = spawnSamovar(args, { env: { SAMOVAR_WORKER_SECRET: secret } });
  const [, url] = await worker.waitFor(/^Worker ready.*\nOps: (\S+)\n/m);
  return Object.assign(worker, { ops: { url: url! } });
}

/** A release's id is a hash of all its code. */
async function releaseOfCleanBuild() {
  const data = folderWith();
  const { stdout } = await runSamovar([
    'build',
    cluster.site,
    '--data',
    data,
    '--out',
    `${data}/site.release`,
  ]);
  return /release (\w+)/.exec(stdout)![1];
}

const jobsIn = (output: string) => [...output.matchAll(/"job":"([\w-]+)"/g)].map(([, id]) => id!);

beforeAll(async () => {
  // Every node has only the permissions that the manual asks for.
  const manual = readFileSync(path.join(__dirname, '../../docs/cluster.md'), 'utf8');
  const rules = /^user shop on >PASSWORD (.*)/m.exec(manual)![1]!.replaceAll('shop', 'Unnamed_Cluster');
  const redis = await startRedis(['--user', 'default', 'on', 'nopass', ...rules.split(' ')]);
  cluster = await Cluster.prepare({ redis, files: { 'index.tea': printing('index', 'home') } });
  await cluster.startStaging({ set: { 'log.debug': 'true' }, env: { SAMOVAR_WORKER_SECRET: SECRET } });
});

test('a worker shares a large compile, which gives the release of a clean build', async () => {
  const worker = await startWorker();
  const { result, release, compilation } = await cluster.publish(siteAt(1));

  expect({ result, compiled: compilation?.compiled }).toEqual({ result: 'done', compiled: PAGES + 1 });
  expect(jobsIn(worker.output)).not.toHaveLength(0);
  expect(cluster.staging.output).not.toMatch(/by itself|compiled again/);
  expect(release).toBe(await releaseOfCleanBuild());
  expect((await worker.stop()).code).toBe(0);
});

test("a killed worker's job is done by another", async () => {
  const site = folderWith(HANGING_SITE);
  const worker = await startWorker({ site });
  writeFiles(site, { 'WEB-INF/hang': '' });
  const publishing = cluster.publish(siteAt(2));
  await worker.waitFor(/"job":/);
  await eventually(async () => {
    const metrics = await scrape(cluster.staging.opsUrl);
    expect(metrics['samovar_queue_oldest_job_seconds']).toBeGreaterThan(0);
    expect(metrics['samovar_queue_jobs{state="active"}']).toBeGreaterThan(1);
  });
  await worker.stop('SIGKILL');

  const { result, release } = await publishing;
  expect(result).toBe('done');
  expect(jobsIn(cluster.staging.output).filter((job) => jobsIn(worker.output).includes(job))).toHaveLength(1);
  expect(release).toBe(await releaseOfCleanBuild());
});

test('a worker with another secret contributes nothing, and holds nothing up', async () => {
  const worker = await startWorker({ secret: `not-${SECRET}` });
  const { result, release } = await cluster.publish(siteAt(3));
  expect(result).toBe('done');
  await worker.waitFor(/sealed with another key/);
  expect(jobsIn(worker.output)).toEqual([]);
  expect(release).toBe(await releaseOfCleanBuild());
});

test('with Redis away, staging still compiles, and it and a worker stop cleanly', async () => {
  const worker = await startWorker();
  expect((await visit(worker.ops, '/readyz')).status).toBe(200);
  await cluster.redis.kill();
  await eventually(async () => expect((await visit(worker.ops, '/readyz')).status).toBe(503));
  cluster.write(siteAt(4));
  expect(await cluster.call((client) => client.compile({ paths: [] }, ignoreProgress))).toHaveProperty(
    'release',
  );
  await expect(cluster.publish()).rejects.toThrow('staging cannot reach Redis');

  for (const stopped of await Promise.all([worker.stop(), cluster.staging.stop()])) {
    expect(stopped).toMatchObject({ code: 0, stderr: '' });
  }
});
