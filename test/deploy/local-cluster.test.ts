import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { REPOSITORY } from './compose-file';

jest.setTimeout(180_000);

const site = folderWith({ 'index.tea': '<% template index() %>first' });
const data = path.join(folderWith(), "the cluster's data");

/** Without the set-up that comes before the script, which `npm test` has done. */
const runCluster = (...args: string[]) =>
  new Running('npm', ['run', '--silent', '--ignore-scripts', 'cluster', '--', ...args], { cwd: REPOSITORY });

async function startCluster() {
  const cluster = runCluster(site, '--data', data);
  const [, commands] = await cluster.waitFor(/(export [^]* status)\n/, 'stdout', 120_000);
  const edges = [...cluster.stdout.matchAll(/Edge \d +(\S+)/g)].map(([, url]) => url);
  const pages = () => Promise.all(edges.map(async (url) => (await fetch(url)).text()));
  return { cluster, commands, pages };
}

/** Each process that the script started, by its name in the process table. */
function descendantsOf(pid: number): { pid: number; command: string }[] {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
  const rows = [...table.matchAll(/^ *(\d+) +(\d+) (.*)$/gm)];
  const under = (parent: number) =>
    rows
      .filter((row) => Number(row[2]) === parent)
      .flatMap(([, id, , command]) => [{ pid: Number(id), command }, ...under(Number(id))]);
  return under(pid);
}

function expectEnded(processes: { pid: number }[]) {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,stat='], { encoding: 'utf8' });
  const alive = [...table.matchAll(/^ *(\d+) +[^Z ]/gm)].map(([, id]) => Number(id));
  expect(processes.filter(({ pid }) => alive.includes(pid))).toEqual([]);
}

test('it serves on two edges, publishes by the commands that it prints, and stops on Ctrl-C', async () => {
  const { cluster, commands, pages } = await startCluster();
  expect(await pages()).toEqual(['first', 'first']);

  writeFiles(site, { 'index.tea': '<% template index() %>second' });
  const { code, stdout } = await new Running('sh', ['-ec', commands], { cwd: REPOSITORY }).exited;
  expect({ code, healthy: stdout.match(/healthy/g)?.length }).toEqual({ code: 0, healthy: 2 });
  expect(await pages()).toEqual(['second', 'second']);

  const processes = descendantsOf(cluster.pid);
  expect(processes.map(({ command }) => command)).toContainEqual(expect.stringContaining('redis-server'));
  expect(await cluster.stop('SIGINT')).toMatchObject({ code: 0 });
  await eventually(() => expectEnded(processes));
});

test('it starts again with what was published, and leaves nothing running even if it is killed', async () => {
  writeFiles(site, { 'index.tea': '<% template index() %>unpublished' });
  const { cluster, pages } = await startCluster();
  expect(await pages()).toEqual(['second', 'second']);

  const processes = descendantsOf(cluster.pid);
  process.kill(processes.find(({ command }) => command.includes('local/cluster.js'))!.pid, 'SIGKILL');
  await eventually(() => expectEnded(processes));
});

test('a server that cannot start ends it, with the reason', async () => {
  const broken = folderWith({ 'WEB-INF/teaservlet.xml': '<teaservlet>' });
  const { code, stderr } = await runCluster(broken, '--data', folderWith()).exited;
  expect(code).toBe(1);
  expect(stderr).toMatch(/teaservlet\.xml[^]*staging has stopped/);
});
