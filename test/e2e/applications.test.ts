// Code, a package and templates go out as one release, to edges that hold no site.

import { Cluster, TOKEN } from '@samovar/testing/cluster';
import { type Files, folderWith, writeFiles } from '@samovar/testing/folders';
import { runSamovar, startSamovar } from '@samovar/testing/processes';
import { Visitors } from '@samovar/testing/visitors';
import { eventually } from '@samovar/testing/waiting';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fetchPage, textsAt } from './pages';

/** The action and the view agree on the argument's name only within one version. */
const action = (version: number) => ({
  'WEB-INF/app.ts': `import type { ApplicationConfig } from 'samovar';
    import { footer } from 'footer';
    export class App {
      init(config: ApplicationConfig) {
        config.getRoutes().get('/page', async () => {
          await new Promise((resolve) => setTimeout(resolve, 40));
          return { forward: 'view', args: { head${version}: 'head ${version}', foot: footer } };
        });
        config.getRoutes().get('/fail', () => {
          throw new Error('out of tea');
        });
      }
      only${version}(): string { return 'only'; }
    }`,
});
const dependency = (version: number) => ({
  'node_modules/footer/package.json': `{ "version": "${version}.0.0" }`,
  'node_modules/footer/index.js': `exports.footer = 'foot ${version}';`,
});
const view = (version: number) => ({
  'view.tea': `<% template view(String head${version}, String foot) head${version} %>,page ${version},<% foot %>`,
});
const siteAt = (version: number): Files => ({ ...action(version), ...dependency(version), ...view(version) });
const note = (body: string) => ({ 'note.tea': `<% template note() ${body}` });
const FIXED = {
  'WEB-INF/teaservlet.properties': 'release.applications = true\napplications.App.class = ./app.ts#App\n',
  ...note('"first"'),
};

let cluster: Cluster;
let visitors: Visitors;
beforeAll(async () => {
  cluster = await Cluster.prepare({
    files: { ...FIXED, ...siteAt(1) },
    set: { 'cluster.deadline': '50s', 'cluster.heartbeat': '200ms' },
  });
  const edge = () => cluster.startEdge({ site: null, args: ['--allow-applications'] });
  await Promise.all([cluster.startStaging(), edge(), edge()]);
  await cluster.converged();
  visitors = new Visitors(cluster.edges);
});

const asOperator = async (url: string) =>
  (await fetch(cluster.staging.url + url, { headers: { authorization: `Bearer ${TOKEN}` } })).text();
const pathsOf = ({ changes }: { changes: { path: string }[] }) => changes.map((change) => change.path);

test('an action, a dependency and a view are tried as a canary, promoted and rolled back as one', async () => {
  await visitors.keepSeeing(1);
  const outcome = await cluster.publish(siteAt(2), { canary: 50 });
  expect([outcome.result, pathsOf(outcome)]).toEqual([
    'done',
    ['WEB-INF/app.ts', 'node_modules/footer', 'view.tea'],
  ]);
  for (const edge of cluster.edges) {
    const pages = await Promise.all(Array.from({ length: 40 }, () => fetchPage(edge, '/page')));
    expect(new Set(pages.map(({ text }) => text))).toEqual(
      new Set(['head 1,page 1,foot 1', 'head 2,page 2,foot 2']),
    );
  }
  expect((await cluster.run('promote')).code).toBe(0);
  await visitors.keepSeeing(2);
  expect((await cluster.run('rollback')).code).toBe(0);
  await visitors.keepSeeing(1);
  await visitors.stop();
  expect(visitors.problems).toEqual([]);
});

test("an edge's log names the TypeScript line", async () => {
  expect((await fetchPage(cluster.edges[0], '/fail')).status).toBe(500);
  await eventually(() => expect(cluster.edges[0].output).toContain('WEB-INF/app.ts:10:17'));
});

test('the console shows changed code, and the preview runs it', async () => {
  await cluster.call((client) => client.compile({ paths: [] }, () => {}));
  expect(await asOperator('/system/preview/page')).toBe('head 2,page 2,foot 2');
  const page = await asOperator('/system/console?page=compile');
  for (const text of ['WEB-INF/app.ts', 'only2()', 'footer@1.0.0', 'footer@2.0.0'])
    expect(page).toContain(text);
});

test('a partial publish of templates keeps the live code, and is compiled against it', async () => {
  expect((await cluster.publish(note('only2()'), { paths: ['note.tea'] })).result).toBe('compile-failed');
  expect(pathsOf(await cluster.publish(note('only1()'), { paths: ['note.tea'] }))).toEqual(['note.tea']);
  expect(await textsAt(cluster.edges, '/note')).toEqual(['only', 'only']);
});

test('a partial publish takes all the changed code, or none', async () => {
  const paths = ['note.tea', 'view.tea', 'WEB-INF'];
  await expect(cluster.publish(note('only2()'), { paths })).rejects.toThrow(
    'also have changes in node_modules/footer',
  );
  await cluster.publish({}, { paths: [...paths, 'node_modules'] });
  expect((await fetchPage(cluster.edges[0], '/page')).text).toBe('head 2,page 2,foot 2');
});

test('a change inside a package alone is noticed', async () => {
  const outcome = await cluster.publish({ 'node_modules/footer/index.js': 'exports.footer = "patched";' });
  expect(pathsOf(outcome)).toEqual(['(applications)']);
  expect((await fetchPage(cluster.edges[0], '/page')).text).toBe('head 2,page 2,patched');
});

describe('a release that was built elsewhere', () => {
  const work = folderWith({ ...FIXED, ...siteAt(3), '.gitignore': 'node_modules\n' });
  const file = path.join(work, 'site.release');
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=ci', '-c', 'user.email=ci@example.com', ...args], {
      cwd: work,
      encoding: 'utf8',
    }).trim();
  const build = async (...flags: string[]) =>
    /release (\w+)/.exec((await runSamovar(['build', work, '--out', file, ...flags])).stdout)![1];
  const latest = async () => (await cluster.call((client) => client.releases({ limit: 1 })))[0];
  let id: string;

  test('is published by a staging with no sources, under the same id and with its commit', async () => {
    git('init', '--quiet');
    git('add', '.');
    git('commit', '--quiet', '--message', 'A site');
    id = await build('--key', cluster.privateKey);
    await cluster.staging.stop();
    await cluster.startStaging({ site: null, set: { 'staging.upload.publicKeys': cluster.publicKey } });
    await cluster.converged();

    const { code, stdout } = await cluster.run('publish', '--file', file);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`Published ${id}`)]);
    expect(await textsAt(cluster.edges, '/page')).toEqual(['head 3,page 3,foot 3', 'head 3,page 3,foot 3']);
    expect(await asOperator('/system/preview/page')).toBe('head 3,page 3,foot 3');
    const commit = git('rev-parse', 'HEAD');
    expect((await latest()).commit).toEqual({ id: commit, isDirty: false });
    expect((await cluster.run('releases')).stdout).toContain(commit.slice(0, 8));
    expect(await asOperator('/system/console?page=releases')).toContain(commit);
    await expect(cluster.publish()).rejects.toThrow('has no sources to compile');
  });

  test('runs under serve, from the file alone', async () => {
    const alone = folderWith({ 'site.release': readFileSync(file) });
    const server = await startSamovar(['serve', path.join(alone, 'site.release')]);
    expect(await fetchPage(server, '/page')).toMatchObject({ text: 'head 3,page 3,foot 3', release: id });
    await server.stop();
  });

  test('lists only what differs, and says that its work tree was dirty', async () => {
    writeFiles(work, { ...note('"edited"'), 'public/large.bin': Buffer.alloc(6_000_000, 1) });
    await build('--key', cluster.privateKey);
    expect((await cluster.run('publish', '--file', file)).code).toBe(0);
    expect(await latest()).toMatchObject({
      commit: { isDirty: true },
      changes: { paths: ['large.bin', 'note.tea'] },
    });
  });

  test('is refused if it is damaged, cut short or not signed', async () => {
    const whole = readFileSync(file);
    const upload = (bytes: Buffer) => {
      writeFileSync(file, bytes);
      return cluster.run('publish', '--file', file);
    };
    const refusal = (reason: string) => ({ code: 1, stderr: expect.stringContaining(reason) });
    expect(await cluster.run('publish', '--file', `${file}.absent`)).toMatchObject(refusal('no such file'));
    expect(await upload(Buffer.from(whole).fill(2, whole.length - 1))).toMatchObject(
      refusal('does not match its hash'),
    );
    expect(await upload(whole.subarray(0, -1))).toMatchObject(refusal('it is cut short'));
    await build();
    expect(await upload(readFileSync(file))).toMatchObject(refusal('has no signature'));
  });

  test('is refused if it would take the applications away', async () => {
    await build('--key', cluster.privateKey, '--set', 'release.applications=false');
    expect((await cluster.run('publish', '--file', file)).stderr).toContain(
      'the live release carries its applications',
    );
  });
});
