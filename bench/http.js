// Requests each second from one core: a real edge, with its metrics on, against the servers of peers/server.js.
// Usage: node bench/http.js [--rounds N] [PATTERN], where the pattern chooses rows, such as "front|emoji".
const { join } = require('node:path');
const { median, printTable, rate } = require('./report');
const { assertSamePage } = require('./same-page');
const { HELLO, SCENARIOS, chooseRows } = require('./scenarios');
const { Running, benchmark, cleanUp, startCluster } = require('./support');
const { pairedRatio, takeTurns, times } = require('./turns');
const { isPinned, pinServer, requestsPerSecond } = require('./wrk');

const TURN_SECONDS = 0.2;
/** A new process needs this long under load to compile its hot code. */
const WARM_UP_SECONDS = 1.5;

/** The name in peers/server.js of each peer. */
const PEERS = { 'Fastify + Eta': 'fastify', 'Plain JavaScript': 'plain', Ceiling: 'ceiling' };

async function startPeer(kind, { context }) {
  const peer = new Running(process.execPath, [join(__dirname, 'peers/server.js'), kind, context]);
  const [url] = await peer.waitFor(/http:\S+(?=\n)/);
  return { url, pid: peer.pid };
}

/** Gives each server's URL, by its name. */
async function startServers(source) {
  const servers = await Promise.all([
    startCluster({ site: source.site, edges: 1, set: source.settings }).then(({ edges }) => edges[0]),
    ...Object.values(PEERS).map((kind) => startPeer(kind, source)),
  ]);
  for (const { pid } of servers) pinServer(pid);
  return ['Samovar', ...Object.keys(PEERS)].map((name, at) => [name, servers[at].url]);
}

function urlsOf({ page, query }, servers) {
  const search = new URLSearchParams(query);
  return servers.map(([name, url]) => [name, `${url}/${page}${search.size > 0 ? `?${search}` : ''}`]);
}

async function measure({ label }, urls, rounds) {
  const pages = await Promise.all(urls.map(async ([name, url]) => [name, await (await fetch(url)).text()]));
  assertSamePage(label, Object.fromEntries(pages));

  const rivals = urls.map(([name, url]) => [name, () => requestsPerSecond(url, TURN_SECONDS)]);
  const [ours, ...theirs] = Object.values(
    await takeTurns(Object.fromEntries(rivals), { rounds, warmUps: 1 }),
  );
  const ratios = theirs.map((rates) => times(pairedRatio(ours, rates)));
  return [label, ...[ours, ...theirs].map(median).map(rate), ...ratios];
}

benchmark(async () => {
  const { rounds, chosen } = chooseRows([HELLO, ...SCENARIOS], 9);
  const measured = new Map();
  for (const source of new Set(chosen.map((scenario) => scenario.source))) {
    const servers = await startServers(source);
    const scenarios = chosen.filter((scenario) => scenario.source === source);
    for (const [, url] of urlsOf(scenarios[0], servers)) await requestsPerSecond(url, WARM_UP_SECONDS);
    for (const scenario of scenarios)
      measured.set(scenario, await measure(scenario, urlsOf(scenario, servers), rounds));
    await cleanUp();
  }
  const header = ['Page', 'Samovar', ...Object.keys(PEERS), 'To Fastify', 'To plain', 'To the ceiling'];
  const cores = isPinned ? 'on one core' : 'on any core, for want of taskset';
  printTable(`Requests each second ${cores}, median of ${rounds}`, [
    header,
    ...chosen.map((each) => measured.get(each)),
  ]);
});
