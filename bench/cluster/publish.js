// From the start of a publish until the last edge has served the changed page, and one edge's traffic with Redis.
const { setTimeout: sleep } = require('node:timers/promises');
const { CHECKOUTS, printComparison } = require('../baseline');
const { urlOf } = require('../large-site');
const { median, rate } = require('../report');
const { Cluster, cleanUp, folderWith, startProxy } = require('../support');
const { EditedSite } = require('./site');

const PUBLISHES = 21;
const COMMANDS = 5;
const WATCH_SECONDS = 4;

/** Gives a function that counts the bytes between one edge and Redis while some work runs. */
function meter(proxy) {
  let [sent, received] = [0, 0];
  proxy.toServer = (chunk) => ((sent += chunk.length), chunk);
  proxy.toClient = (chunk) => ((received += chunk.length), chunk);

  return async (work) => {
    [sent, received] = [0, 0];
    const start = performance.now();
    const result = await work();
    return { result, sent, received, seconds: (performance.now() - start) / 1000 };
  };
}

async function timePublishes(count, site, cluster, publish = () => cluster.publish()) {
  const times = [];
  for (let n = 0; n < count; n++) {
    site.edit();
    const start = performance.now();
    await publish();
    await site.expectEditAt(cluster.edges);
    times.push(performance.now() - start);
  }
  return times;
}

/** So many different pages that every heartbeat carries all the statistics it can. */
async function browse(site, edge) {
  const end = performance.now() + WATCH_SECONDS * 1000;
  for (let n = 0; performance.now() < end; n++) {
    await (await fetch(edge.url + urlOf(site.pages[n % site.pages.length]))).arrayBuffer();
  }
}

/** Starts staging, and times publishes that have no edges to wait for. */
async function stage(templates, { program }) {
  const site = new EditedSite(templates);
  const cluster = await Cluster.prepare({ site: site.folder, program });
  await cluster.startStaging();
  return { site, cluster, alone: median(await timePublishes(PUBLISHES, site, cluster)) };
}

async function measureCheckout(checkout, { templates, edges }) {
  const tenth = Math.round(templates / 10);
  const small = await stage(tenth, checkout).finally(cleanUp);
  const { site, cluster, alone } = await stage(templates, checkout);
  // As in production, each keeps a disk cache.
  const startEdge = (...args) => cluster.startEdge({ args: ['--data', folderWith(), ...args] });
  for (let n = 1; n < edges; n++) await startEdge();

  const proxy = await startProxy(cluster.redis.port);
  const measure = meter(proxy);
  const joining = await measure(async () => {
    await startEdge('--redis', `redis://127.0.0.1:${proxy.port}`);
    await cluster.converged();
  });
  const idle = await measure(() => sleep(WATCH_SECONDS * 1000));
  const publishing = await measure(() => timePublishes(PUBLISHES, site, cluster));
  const asCommand = await timePublishes(COMMANDS, site, cluster, () => cluster.run('publish'));
  const busy = await measure(() => browse(site, cluster.edges.at(-1)));

  return {
    [`Until ${edges} edges have served it, median of ${PUBLISHES} (ms)`]: median(publishing.result),
    'The worst of those (ms)': Math.max(...publishing.result),
    [`By \`samovar publish\`, with its own start, median of ${COMMANDS} (ms)`]: median(asCommand),
    'With no edges (ms)': alone,
    [`With no edges, on a site of ${tenth} templates (ms)`]: small.alone,
    'Bytes that an edge receives for a publish':
      (publishing.received - (idle.received / idle.seconds) * publishing.seconds) / PUBLISHES,
    'Bytes that a new edge fetches': joining.received,
    'Bytes that a new edge sends': joining.sent,
    'Bytes that an idle edge sends each second': idle.sent / idle.seconds,
    'Bytes that an idle edge receives each second': idle.received / idle.seconds,
    'Bytes that an edge serving many different pages sends each second': busy.sent / busy.seconds,
  };
}

async function measurePublishing(size) {
  const figures = [];
  for (const checkout of CHECKOUTS) figures.push(await measureCheckout(checkout, size).finally(cleanUp));
  printComparison(
    `Publishing one changed template of ${rate(size.templates)}, and one edge's traffic with Redis`,
    figures,
  );
}

module.exports = { measurePublishing };
