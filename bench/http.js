// Requests each second from one core: a real edge, with its metrics on, against Fastify with Eta.
// Usage: node bench/http.js [ROUNDS] [SECONDS]
const { join } = require('node:path');
const { SCENARIOS, SITE, labelOf, settingsFor } = require('./catalogs');
const { median, printTable, rate } = require('./report');
const { assertSamePage } = require('./same-page');
const { Running, benchmark, cleanUp, startCluster } = require('./support');
const { isPinned, pinServer, requestsPerSecond } = require('./wrk');

const ROUNDS = Number(process.argv[2] ?? 11);
const SECONDS = Number(process.argv[3] ?? 1);
const PAGES = [{ page: 'hello', variant: 'constant', query: '?name=Ada' }, ...SCENARIOS];

async function startServers(variant) {
  const { edges } = await startCluster({ site: SITE, edges: 1, set: settingsFor(variant) });
  const peer = new Running(process.execPath, [join(__dirname, 'peers/server.js'), variant]);
  const [url] = await peer.waitFor(/http:\S+(?=\n)/);
  const servers = { Samovar: edges[0], 'Fastify + Eta': { url, pid: peer.pid } };
  for (const { pid } of Object.values(servers)) pinServer(pid);
  return servers;
}

async function measure(scenario, servers) {
  const urls = Object.entries(servers).map(([name, { url }]) => [
    name,
    `${url}/${scenario.page}${scenario.query ?? ''}`,
  ]);
  const pages = await Promise.all(urls.map(async ([name, url]) => [name, await (await fetch(url)).text()]));
  const withoutSerials = pages.map(([name, html]) => [name, html.replace(/-\d{6}/g, '-serial')]);
  assertSamePage(labelOf(scenario), Object.fromEntries(withoutSerials));

  const rates = urls.map(() => []);
  for (let round = -1; round < ROUNDS; round++) {
    for (const [at, [, url]] of urls.entries()) {
      const measured = await requestsPerSecond(url, SECONDS);
      if (round >= 0) rates[at].push(measured);
    }
  }
  const [ours, theirs] = rates.map(median);
  return [labelOf(scenario), rate(ours), rate(theirs), `${(ours / theirs).toFixed(2)}×`];
}

benchmark(async () => {
  const rows = [['Page', 'Samovar', 'Fastify + Eta', 'Ratio']];
  for (const variant of new Set(PAGES.map((each) => each.variant))) {
    const servers = await startServers(variant);
    for (const scenario of PAGES.filter((each) => each.variant === variant))
      rows.push(await measure(scenario, servers));
    await cleanUp();
  }
  const cores = isPinned ? 'on one core' : 'on any core, for want of taskset';
  printTable(`Requests each second ${cores}, median of ${ROUNDS}`, rows);
});
