// One story, told in order: what docs/kubernetes.md has an operator do, on the trial overlay with a standby.
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { provideSecrets } from '../../deploy/secrets';
import { type Files, folderWith, writeFiles } from '@samovar/testing/folders';
import { type Result, runSamovar } from '@samovar/testing/processes';
import { VISITED_SITE, Visitors, pageAt } from '@samovar/testing/visitors';
import { eventually } from '@samovar/testing/waiting';
import { type Manifests, kustomize } from './kustomize';
import { ENDPOINT_LAG_MILLIS, LocalKubernetes, type Pod } from './local-kubernetes';
import { START_MILLIS, describeOnLinux } from './local-network';

jest.setTimeout(START_MILLIS);

const [EDGE, STAGING] = ['samovar-edge', 'samovar-staging'];
const ADA = 'the-token-of-ada-who-publishes';

/** The page `/held` makes a file, and waits until that is removed. */
const SITE = {
  ...VISITED_SITE,
  'WEB-INF/teaservlet.properties': `${VISITED_SITE['WEB-INF/teaservlet.properties']}applications.Hold.class = ./hold.ts#Hold\n`,
  'WEB-INF/hold.ts': `import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
    export class Hold {
      async hold(file: string): Promise<void> {
        writeFileSync(file, '');
        while (existsSync(file)) await new Promise((resolve) => setTimeout(resolve, 50));
      }
    }`,
  'held.tea': `<% template held(String file) hold(file) %>finished`,
};

const expectSuccess = ({ code, stdout, stderr }: Result) =>
  expect(code === 0 ? 'success' : `exit code ${code}:\n${stdout}${stderr}`).toBe('success');

describeOnLinux('the manifests’ pods, as local processes', () => {
  const site = folderWith(SITE);
  let manifests: Manifests;
  let cluster: LocalKubernetes;
  let leader: Pod, standby: Pod, edges: Pod[];
  let control: string, siteUrl: string;
  let visitors: Visitors;

  const setOperators = (operators: object) =>
    cluster.applySecret('samovar-operators', { 'operators.json': JSON.stringify(operators) });
  const asAda = (...args: string[]) =>
    runSamovar(args, { env: { SAMOVAR_STAGING: control, SAMOVAR_TOKEN: ADA } });

  async function publish(files: Files) {
    writeFiles(site, files);
    const file = path.join(folderWith(), 'site.release');
    expectSuccess(await runSamovar(['build', site, '--set', 'release.applications=true', '--out', file]));
    expectSuccess(await asAda('publish', '--file', file));
  }

  beforeAll(async () => {
    manifests = await kustomize('trial', ['standby', 'prometheus-operator']);
    cluster = await LocalKubernetes.open(manifests);

    const secrets = folderWith();
    await provideSecrets(secrets);
    for (const owner of ['staging', 'edge', 'redis']) {
      const names = readdirSync(path.join(secrets, owner));
      const files = names.map((name) => [name, readFileSync(path.join(secrets, owner, name))]);
      cluster.applySecret(`samovar-${owner}`, Object.fromEntries(files));
    }
    setOperators({});

    await cluster.untilPasses(cluster.createPod('redis'), 'readinessProbe');
    const stagings = [cluster.createPod(STAGING), cluster.createPod(STAGING)];
    edges = [cluster.createPod(EDGE), cluster.createPod(EDGE)];
    await Promise.all([...stagings, ...edges].map((pod) => cluster.untilPasses(pod, 'startupProbe')));
    [leader, standby] = await eventually(async () => {
      const readiness = await Promise.all(stagings.map((pod) => cluster.passes(pod, 'readinessProbe')));
      expect(readiness).toContain(true);
      return readiness[0] ? stagings : stagings.toReversed();
    }, START_MILLIS);
    await cluster.untilPasses(leader, 'readinessProbe');
    control = new URL(await cluster.exposeService(STAGING, 'control')).host;
  });

  afterAll(async () => {
    await visitors?.stop();
    // Their drain would only make the test longer.
    await Promise.all(edges.map(({ process }) => process.stop('SIGKILL')));
  });

  test('the standby and edges without a release are unready, but alive and scraped', async () => {
    const [{ port, path }] = manifests.get('PodMonitor', 'samovar').spec.podMetricsEndpoints;
    for (const pod of [leader, standby, ...edges]) {
      expect({
        name: pod.name,
        isAlive: await cluster.passes(pod, 'livenessProbe'),
        isReady: await cluster.passes(pod, 'readinessProbe'),
        scrape: (await fetch(cluster.urlOf(pod, port) + path)).status,
      }).toEqual({ name: pod.name, isAlive: true, isReady: pod === leader, scrape: 200 });
    }
  });

  test('the standby reports nothing that would fire an alert', async () => {
    const metrics = await (await fetch(`${cluster.urlOf(standby, 'ops')}/metrics`)).text();
    expect(metrics).not.toMatch(/^samovar_(redis_connected|release_announced)\S* 0$/m);
  });

  test('an operator who is added to the Secret publishes a file, applications and all', async () => {
    expect(await asAda('status')).toMatchObject({ code: 1 });
    setOperators({ ada: { token: ADA, role: 'publisher' } });
    await eventually(async () => expectSuccess(await asAda('status')));

    await publish({});
    await Promise.all(edges.map((edge) => cluster.untilPasses(edge, 'readinessProbe')));
    siteUrl = await cluster.exposeService(EDGE, 'http');
    visitors = new Visitors([{ url: siteUrl }]);
    await visitors.see(1);
    const { stdout } = await cluster.exec(leader, 'samovar', 'status');
    for (const { name } of edges) expect(stdout).toContain(name);
  });

  test('an edge is replaced under traffic, and no request is lost', async () => {
    const [old] = edges;
    const hold = path.join(folderWith(), 'hold');
    const held = fetch(`${cluster.urlOf(old, 'http')}/held?file=${hold}`).then((page) => page.text());
    await eventually(() => expect(existsSync(hold)).toBe(true));

    const deleted = cluster.deletePod(old);
    edges[0] = cluster.createPod(EDGE);
    await eventually(async () => expect(await cluster.passes(old, 'readinessProbe')).toBe(false));
    expect(await cluster.passes(old, 'livenessProbe')).toBe(true);

    // The steady visitors keep their connections. New ones still go to the old edge too.
    for (const end = Date.now() + ENDPOINT_LAG_MILLIS; Date.now() < end;) {
      const [response] = await once(http.get(`${siteUrl}/page`, { agent: false }), 'response');
      expect(response.resume().statusCode).toBe(200);
    }

    // The held request outlasts the delay, after which the edge takes no new connections.
    await eventually(() => expect(fetch(`${cluster.urlOf(old, 'http')}/page`)).rejects.toThrow());
    rmSync(hold);
    expect(await held).toBe('finished');
    expectSuccess(await deleted);
    await cluster.untilPasses(edges[0], 'readinessProbe');
    await visitors.keepSeeing(1);
  });

  test('the standby takes over from a leader that crashed, which comes back as the standby', async () => {
    await leader.process.stop('SIGKILL');
    await cluster.untilPasses(standby, 'readinessProbe');
    [leader, standby] = [standby, cluster.restart(leader)];

    await publish(pageAt(2));
    await visitors.see(2);
    expectSuccess(await cluster.exec(leader, 'samovar', 'rollback'));
    await visitors.see(1);
    await cluster.untilPasses(standby, 'startupProbe');
    expect(await cluster.passes(standby, 'readinessProbe')).toBe(false);
  });

  test('both stagings stop cleanly, as they must for a rollout', async () => {
    expect(await Promise.all([standby, leader].map((pod) => cluster.deletePod(pod)))).toMatchObject([
      { code: 0 },
      { code: 0 },
    ]);
    await visitors.keepSeeing(1);
  });
});
