// Publishes that change the applications of examples/contacts: how long they take, and whether an edge grows.
const assert = require('node:assert/strict');
const { appendFileSync, cpSync } = require('node:fs');
const path = require('node:path');
const { metricOf } = require('./cluster/site');
const { median, printTable, rate } = require('./report');
const { Cluster, benchmark, eventually, folderWith } = require('./support');

const PUBLISHES = Number(process.argv[2] ?? 50);
const STEP = 10;

benchmark(async () => {
  const site = folderWith();
  cpSync(path.join(__dirname, '../examples/contacts'), site, { recursive: true });
  const cluster = await Cluster.prepare({ site });
  await cluster.startStaging({ set: { 'release.applications': 'true' } });
  const edge = await cluster.startEdge({
    site: null,
    args: ['--allow-applications', '--data', folderWith()],
  });
  await cluster.converged();

  const rows = [];
  let times = [];
  for (let n = 1; n <= PUBLISHES; n++) {
    appendFileSync(path.join(site, 'WEB-INF/contacts.ts'), `console.log('running revision ${n}');\n`);
    const start = performance.now();
    assert.equal((await cluster.publish()).edges[0].answer, 'serving');
    times.push(performance.now() - start);
    assert.match(edge.output, new RegExp(`^running revision ${n}$`, 'm'));
    assert.equal((await fetch(`${edge.url}/contacts`)).status, 200);
    if (n % STEP !== 0) continue;
    await eventually(() => assert.equal(edge.output.match(/stopped the workers/g)?.length, n));
    const resident = (await metricOf(edge, 'process_resident_memory_bytes')) / 2 ** 20;
    rows.push([n, rate(median(times)), rate(Math.max(...times)), rate(resident)]);
    times = [];
  }
  printTable("Publishing a change to an application's code", [
    ['Publishes', 'Median (ms)', 'Worst (ms)', "The edge's resident memory (MB)"],
    ...rows,
  ]);
});
