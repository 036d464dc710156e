import { type Cluster, startCluster } from '@samovar/testing/cluster';
import { eventually } from '@samovar/testing/waiting';
import { fetchPage } from './pages';

const page = (body: string) => ({ 'page.tea': `<% template page(int n) ${body}` });

let cluster: Cluster;
beforeAll(async () => {
  cluster = await startCluster({
    files: {
      ...page('"old"'),
      'WEB-INF/teaservlet.properties': 'applications.Slow.class = ./slow.js#Slow',
      'WEB-INF/slow.js': `export class Slow {
        /** @returns {Promise<string>} */
        dawdle() { return new Promise((resolve) => setTimeout(resolve, 1500, 'late')); }
      }`,
    },
    set: { 'cluster.deadline': '50s', 'cluster.heartbeat': '200ms' },
  });
});

/** Each comes with no cookie, to the edges in turn. */
async function newVisitors(count: number) {
  const pages = [];
  for (let n = 0; n < count; n++) pages.push(await fetchPage(cluster.edges[n % 2], '/page?n=0'));
  return pages;
}

const textsSeen = async () => [...new Set((await newVisitors(40)).map(({ text }) => text))].sort();

test('a tenth of the visitors get the canary, on whichever edge, until it is promoted', async () => {
  cluster.write(page('"new"'));
  expect((await cluster.run('publish', '--canary', '10')).code).toBe(0);
  const visitors = await newVisitors(600);
  const chosen = visitors.filter(({ text }) => text === 'new');
  // Five standard deviations either side of 60.
  expect(chosen.length).toBeGreaterThan(23);
  expect(chosen.length).toBeLessThan(97);

  for (const { cookie, text, release } of [...chosen.slice(0, 20), ...visitors.slice(0, 20)]) {
    for (const edge of cluster.edges)
      expect(await fetchPage(edge, '/page?n=0', cookie)).toMatchObject({ text, release });
  }
  expect((await cluster.run('promote')).code).toBe(0);
  expect(await textsSeen()).toEqual(['new']);
});

test('a canary outlasts a restart of staging, and a rollback ends it', async () => {
  await cluster.publish(page('"newer"'), { canary: 50 });
  await cluster.staging.stop('SIGKILL');
  await cluster.startStaging();
  await cluster.converged();
  expect(await textsSeen()).toEqual(['new', 'newer']);

  expect((await cluster.run('rollback')).code).toBe(0);
  expect(await textsSeen()).toEqual(['new']);
});

test('staging rolls back a canary that fails', async () => {
  const { release } = await cluster.publish(page('1 / n'), { canary: 50 });
  const statuses = new Set<number>();
  await eventually(async () => {
    for (const { status } of await newVisitors(20)) statuses.add(status);
    expect((await cluster.status()).canary).toBeFalsy();
  });

  expect([...statuses].sort()).toEqual([200, 500]);
  await eventually(async () => expect(await textsSeen()).toEqual(['new']));
  expect(await cluster.call((client) => client.releases({ limit: 1 }))).toMatchObject([
    { action: 'rollback', operator: 'staging', message: expect.stringContaining(`canary ${release} failed`) },
  ]);
});

test("the rollback that follows staging's own is refused", async () => {
  const { code, stderr } = await cluster.run('rollback');
  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringContaining('staging rolled back canary'),
  });
  expect(await textsSeen()).toEqual(['new']);
});

test.each([
  ['answers 404', 'sendError(404)', 'answered 404 to'],
  ['is slow', 'dawdle()', 'took over'],
])('staging rolls back a canary that %s', async (_fault, body, reason) => {
  const { release } = await cluster.publish(page(body), { canary: 50 });
  await eventually(async () => {
    await Promise.all(Array.from({ length: 80 }, () => newVisitors(1)));
    expect((await cluster.status()).canary).toBeFalsy();
  });
  expect(await cluster.call((client) => client.releases({ limit: 1 }))).toMatchObject([
    { operator: 'staging', message: expect.stringContaining(`canary ${release} ${reason}`) },
  ]);
});

test('with that signal turned off, the 404s are shown and the canary runs on', async () => {
  await cluster.staging.stop();
  await cluster.startStaging({ set: { 'staging.canary.judgeNotFound': 'false' } });
  await cluster.publish(page('sendError(404)'), { canary: 50 });
  const missing = (await newVisitors(100)).filter(({ status }) => status === 404).length;
  await eventually(async () => expect((await cluster.status()).canary?.onCanary?.notFound).toBe(missing));
  expect((await cluster.run('status')).stdout).toContain(`${missing} of ${missing} not found (404), median`);
  expect((await cluster.status()).canary).toBeTruthy();
});
