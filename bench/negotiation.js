// What `server.etag` and `server.compress` cost: requests each second from an edge on one core, and the bytes sent.
const { get } = require('node:http');
const { join } = require('node:path');
const { buffer } = require('node:stream/consumers');
const { median, printTable, rate } = require('./report');
const { SCENARIOS } = require('./scenarios');
const { benchmark, folderWith, startCluster } = require('./support');
const { pairedRatio, takeTurns, times } = require('./turns');
const { pinServer, requestsPerSecond } = require('./wrk');

const TURN_SECONDS = 0.2;
const WARM_UP_SECONDS = 1;
const ROUNDS = 7;

const SETTINGS = {
  Neither: {},
  'server.etag': { 'server.etag': 'true' },
  Both: { 'server.etag': 'true', 'server.compress': 'true' },
};
const CODINGS = 'gzip, deflate, br';

const sizeOf = (url) =>
  new Promise((resolve) =>
    get(url, { headers: { 'Accept-Encoding': CODINGS } }, (response) => resolve(buffer(response))),
  ).then(({ length }) => `${(length / 1000).toFixed(1)} kB`);

benchmark(async () => {
  const scenarios = SCENARIOS.filter(({ label }) => /^(front, en|article, ru)$/.test(label));
  const [{ source }] = scenarios;
  const edges = await Promise.all(
    Object.values(SETTINGS).map(async (set) => {
      const cluster = await startCluster({
        site: source.site,
        edges: 1,
        set: { ...source.settings, ...set },
      });
      return cluster.edges[0];
    }),
  );
  for (const { pid } of edges) pinServer(pid);

  const script = join(
    folderWith({ 'load.lua': `wrk.headers['Accept-Encoding'] = '${CODINGS}'` }),
    'load.lua',
  );
  const rows = [];
  for (const { label, page, query } of scenarios) {
    const urls = edges.map(({ url }) => `${url}/${page}?${new URLSearchParams(query)}`);
    for (const url of urls) await requestsPerSecond(url, WARM_UP_SECONDS, script);
    const rivals = urls.map((url) => [url, () => requestsPerSecond(url, TURN_SECONDS, script)]);
    const [plain, ...others] = Object.values(
      await takeTurns(Object.fromEntries(rivals), { rounds: ROUNDS, warmUps: 0 }),
    );
    const ratios = others.map((rates) => times(pairedRatio(rates, plain)));
    rows.push([label, rate(median(plain)), ...ratios, await sizeOf(urls[0]), await sizeOf(urls.at(-1))]);
  }
  printTable(`Requests each second on one core, and ratios to that, median of ${ROUNDS}`, [
    ['Page', ...Object.keys(SETTINGS), 'Size', 'Compressed'],
    ...rows,
  ]);
});
