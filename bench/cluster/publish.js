// From the start of a publish until the last edge has served the changed page, and one edge's traffic with Redis.
const { setTimeout: sleep } = require('node:timers/promises');
const { urlOf } = require('../large-site');
const { median, printTable, rate } = require('../report');
const { Cluster, folderWith, startProxy } = require('../support');
const { EditedSite } = require('./site');

const TEMPLATES = 5000;
const EDGES = 10;
const PUBLISHES = 21;
const WATCH_SECONDS = 5;

/** Counts what passes between one edge and Redis. */
function meter(proxy) {
  let counts;
  const counter = (side, pattern) => (chunk) => {
    counts[side].bytes += chunk.length;
    counts[side].messages += chunk.toString('latin1').match(pattern)?.length ?? 0;
    return chunk;
  };
  const restart = () => (counts = { sent: { bytes: 0, messages: 0 }, received: { bytes: 0, messages: 0 } });
  restart();
  proxy.toServer = counter('sent', /(?:^|\r\n)\*\d+\r\n\$\d+\r\n[a-z]+(?=\r\n)/gi);
  proxy.toClient = counter('received', /\*3\r\n\$7\r\nmessage\r\n/g);

  return async (work) => {
    restart();
    const start = performance.now();
    await work();
    const { sent, received } = counts;
    const figures = [sent.messages, sent.bytes, received.messages, received.bytes];
    return { figures, seconds: (performance.now() - start) / 1000 };
  };
}

async function timePublishes(site, cluster, publish) {
  const times = [];
  for (let n = 0; n < PUBLISHES; n++) {
    site.edit();
    const start = performance.now();
    await publish();
    await site.expectEditAt(cluster.edges);
    times.push(performance.now() - start);
  }
  return [rate(median(times)), rate(Math.max(...times))];
}

/** So many different pages that every heartbeat carries all the statistics it can. */
async function browse(site, edge) {
  const end = performance.now() + WATCH_SECONDS * 1000;
  for (let n = 0; performance.now() < end; n++) {
    await (await fetch(edge.url + urlOf(site.pages[n % site.pages.length]))).arrayBuffer();
  }
}

async function measurePublishing() {
  const site = new EditedSite(TEMPLATES);
  const cluster = await Cluster.prepare({ site: site.folder });
  await cluster.startStaging();
  // As in production, each keeps a disk cache.
  const startEdge = (...args) => cluster.startEdge({ args: ['--data', folderWith(), ...args] });
  for (let n = 1; n < EDGES; n++) await startEdge();

  const proxy = await startProxy(cluster.redis.port);
  const measure = meter(proxy);
  const joining = await measure(async () => {
    await startEdge('--redis', `redis://127.0.0.1:${proxy.port}`);
    await cluster.converged();
  });
  const idle = await measure(() => sleep(WATCH_SECONDS * 1000));

  let throughApi;
  const publishing = await measure(
    async () => (throughApi = await timePublishes(site, cluster, () => cluster.publish())),
  );
  const asCommand = await timePublishes(site, cluster, () => cluster.run('publish'));
  const busy = await measure(() => browse(site, cluster.edges.at(-1)));

  printTable(`One changed template of ${rate(TEMPLATES)}, until the last of ${EDGES} edges has served it`, [
    [`${PUBLISHES} publishes`, 'median (ms)', 'worst (ms)'],
    ['through the control API', ...throughApi],
    ['`samovar publish`, with its own start', ...asCommand],
  ]);

  const perSecond = ({ figures, seconds }) => figures.map((figure) => figure / seconds);
  const beyondIdle = ({ figures, seconds }, times) =>
    figures.map((figure, at) => (figure - perSecond(idle)[at] * seconds) / times);
  printTable("One edge's traffic with Redis", [
    ['', 'commands sent', 'bytes sent', 'messages received', 'bytes received'],
    ['idle, each second', ...perSecond(idle).map(rate)],
    ['serving many different pages, each second', ...perSecond(busy).map(rate)],
    ['a publish of one template', ...beyondIdle(publishing, PUBLISHES).map(rate)],
    [`starting, with ${rate(TEMPLATES)} templates to fetch`, ...joining.figures.map(rate)],
  ]);
}

module.exports = { measurePublishing };
