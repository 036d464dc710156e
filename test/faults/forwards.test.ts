// Applications are deployed apart from releases, so either can get ahead of the other.
import { type Cluster, startCluster } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';
import { rmSync } from 'node:fs';
import path from 'node:path';

const application = (view: string) => ({
  'WEB-INF/app.ts': `import type { ApplicationConfig } from 'samovar';
    export class App {
      init(config: ApplicationConfig) {
        config.getRoutes().get('/a', () => ({ forward: '${view}', args: { title: 'Hello' } }));
      }
    }`,
});
const view = (name: string, parameters = 'String title') => ({
  [`${name}.tea`]: `<% template ${name}(${parameters}) '${name} ' title`,
});

let cluster: Cluster;
let first: string;
const served = async () => (await fetch(`${cluster.edges[0]!.url}/a`)).text();
const problems = async () => (await cluster.status()).problems;

beforeAll(async () => {
  cluster = await startCluster({
    edges: 1,
    files: { ...application('view'), ...view('view'), ...view('index') },
    set: { 'applications.App.class': 'app#App', 'cluster.heartbeat': '200ms' },
  });
  first = await cluster.converged();
}, 120_000);

test('a publish may add a parameter with a default, but not one that a forward cannot fill', async () => {
  await expect(cluster.publish(view('view', 'String title, int page'))).rejects.toThrow(
    'WEB-INF/app.ts:4 forwards to view, which needs `int` for `page`',
  );
  await cluster.publish(view('view', 'String title, int page = 1'));
  expect(await served()).toBe('view Hello');
});

test("renaming a view is refused, even after a restart of staging with applications that are ahead of the edges'", async () => {
  await cluster.staging.stop();
  cluster.write({ ...application('story'), ...view('story') });
  rmSync(path.join(cluster.site, 'view.tea'));
  await cluster.startStaging();
  await cluster.converged();

  const refused = await cluster.run('publish');
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('forwards to view, which does not exist'),
  });
  expect([await served(), await problems()]).toEqual(['view Hello', []]);
}, 120_000);

test('once it is forced, status names the forward, which no longer stops a publish', async () => {
  await cluster.publish({}, { force: true });
  expect(await problems()).toEqual([expect.stringContaining('WEB-INF/app.ts:4 forwards to view')]);
  await cluster.publish(view('other'));
});

test('a rollback to before the view that the new applications use is refused', async () => {
  await cluster.edges[0]!.stop();
  await cluster.startEdge({ site: folderWith(application('story')) });
  await cluster.converged();
  await eventually(async () => expect(await problems()).toEqual([]));

  const refused = await cluster.run('rollback', first);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('forwards to story') });
  expect(await served()).toBe('story Hello');
  expect((await cluster.run('rollback', first, '--force')).code).toBe(0);
}, 120_000);
