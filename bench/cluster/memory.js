// Whether anything grows with the number of publishes.
const { readdirSync, statSync } = require('node:fs');
const path = require('node:path');
const { printTable } = require('../report');
const { Cluster } = require('../support');
const { EditedSite, infoOf, metricOf } = require('./site');

const TEMPLATES = 500;
const PUBLISHES = 500;
const STEP = 100;
const MEASURED = {
  env: { NODE_OPTIONS: `--expose-gc --require ${JSON.stringify(require.resolve('./collect-garbage'))}` },
};

const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

async function memoryOf(node) {
  node.stdout = '';
  node.signal('SIGUSR2');
  await node.waitFor(/^collected$/m, 'stdout');
  return [
    await metricOf(node, 'nodejs_heap_size_used_bytes'),
    await metricOf(node, 'process_resident_memory_bytes'),
  ];
}

function sizeOf(folder) {
  const sizes = readdirSync(folder, { recursive: true }).map(
    (name) => statSync(path.join(folder, name), { throwIfNoEntry: false })?.size ?? 0,
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}

async function measureMemory() {
  const site = new EditedSite(TEMPLATES);
  const cluster = await Cluster.prepare({ site: site.folder });
  const [staging, edge] = await Promise.all([cluster.startStaging(MEASURED), cluster.startEdge(MEASURED)]);
  await cluster.converged();
  const redis = cluster.redis.client();
  // Each edit is to one of a few pages, as the edge rightly keeps the code of every page that it has served.
  site.pages.length = 20;

  const rows = [];
  for (let n = 1; n <= PUBLISHES; n++) {
    site.edit();
    await cluster.publish();
    await site.expectEditAt([edge]);
    if (n % STEP !== 0) continue;
    const sizes = [
      ...(await memoryOf(edge)),
      ...(await memoryOf(staging)),
      await infoOf(redis, 'used_memory'),
      sizeOf(cluster.data),
    ];
    rows.push([n, ...sizes.map(megabytes)]);
  }
  printTable(`Megabytes in use, as one template of ${TEMPLATES} is changed, published and served`, [
    ['publishes', 'edge heap', 'edge resident', 'staging heap', 'staging resident', 'Redis', 'data folder'],
    ...rows,
  ]);
}

module.exports = { measureMemory };
