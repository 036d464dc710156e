// An edge that holds a large site: how soon it serves, and its memory under load, for some of its pages and for all.
// Usage: [BASELINE=FOLDER] node bench/edge.js [COUNT] [SECONDS]
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { CHECKOUTS, printComparison } = require('./baseline');
const { generateSite, urlOf } = require('./large-site');
const { median, rate } = require('./report');
const { Cluster, benchmark, cleanUp, eventually, folderWith } = require('./support');
const { requestsPerSecond } = require('./wrk');

const COUNT = Number(process.argv[2] ?? 4000);
const SECONDS = Number(process.argv[3] ?? 50);
const POPULAR_PAGES = 200;
const STARTS = 3;
const SAMPLE_SECONDS = 5;

/** Makes wrk ask for each page in turn. */
function scriptFor(pages) {
  const script = `
    local paths = { ${pages.map((page) => `"${urlOf(page)}"`).join(', ')} }
    local sent = 0
    function request()
      sent = sent + 1
      return wrk.format("GET", paths[sent % #paths + 1] .. "?q=visitor" .. sent)
    end`;
  return join(folderWith({ 'pages.lua': script }), 'pages.lua');
}

/** The resident memory of a process and of each of its descendants. It needs Linux. */
function megabytesOf(pid) {
  const read = (file) => readFileSync(`/proc/${pid}/${file}`, 'utf8');
  const children = read(`task/${pid}/children`).match(/\d+/g) ?? [];
  return [Number(/^VmRSS:\s*(\d+)/m.exec(read('status'))[1]) / 1024, ...children.flatMap(megabytesOf)];
}

/** From the start of the process to its first page. */
async function timeStart(cluster, options, page) {
  const start = performance.now();
  const edge = await cluster.startEdge(options);
  await eventually(async () => assert.equal((await fetch(edge.url + urlOf(page))).status, 200));
  const millis = performance.now() - start;
  await edge.stop();
  return millis;
}

async function medianOf(measure) {
  const runs = [];
  while (runs.length < STARTS) runs.push(await measure());
  return median(runs);
}

/** The rate is that of the last sample, and the memory the highest of all. */
async function measureLoad(edge, pages, seconds) {
  const script = scriptFor(pages);
  let [requests, largest, total] = [0, 0, 0];
  for (let elapsed = 0; elapsed < seconds; elapsed += SAMPLE_SECONDS) {
    requests = await requestsPerSecond(edge.url, SAMPLE_SECONDS, script);
    const sizes = megabytesOf(edge.pid);
    largest = Math.max(largest, ...sizes);
    total = Math.max(
      total,
      sizes.reduce((sum, size) => sum + size),
    );
  }
  const over = `Over ${rate(pages.length)} pages`;
  return {
    [`${over}: requests each second`]: requests,
    [`${over}: the largest process (MB)`]: largest,
    [`${over}: all of the edge's processes (MB)`]: total,
  };
}

async function measureEdge({ program }) {
  const site = folderWith();
  const { pages } = generateSite(site, COUNT);
  const cluster = await Cluster.prepare({ site, program });
  // In the background, so that a slow machine has time for the compile.
  await cluster.startStaging({ set: { 'startup.background': 'true' } });

  const withData = (folder) => ({ site, args: ['--data', folder] });
  const used = withData(folderWith());
  await timeStart(cluster, used, pages[0]);
  const first = await medianOf(() => timeStart(cluster, withData(folderWith()), pages[0]));
  const again = await medianOf(() => timeStart(cluster, used, pages[0]));
  const edge = await cluster.startEdge(withData(folderWith()));
  await cluster.converged();
  return {
    'To the first page, with an empty data folder (ms)': first,
    'To the first page, with its data folder (ms)': again,
    ...(await measureLoad(edge, pages.slice(0, POPULAR_PAGES), SAMPLE_SECONDS)),
    ...(await measureLoad(edge, pages, SECONDS)),
  };
}

benchmark(async () => {
  const figures = [];
  for (const checkout of CHECKOUTS) figures.push(await measureEdge(checkout).finally(cleanUp));
  printComparison(`An edge with ${rate(COUNT)} templates, whose pages are asked for in turn`, figures);
});
