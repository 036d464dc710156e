// An edge that holds a large site: how soon it serves, and its memory under load, for some of its pages and for all.
// Usage: node bench/edge.js [COUNT] [SECONDS]
const assert = require('node:assert/strict');
const { join } = require('node:path');
const { generateSite, urlOf } = require('./large-site');
const { median, printTable, rate } = require('./report');
const { Cluster, benchmark, eventually, folderWith } = require('./support');
const { requestsPerSecond } = require('./wrk');

const COUNT = Number(process.argv[2] ?? 5000);
const SECONDS = Number(process.argv[3] ?? 50);
const POPULAR_PAGES = [10, 200];
const STARTS = 5;
const SAMPLES = 5;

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

async function megabytesOf(edge) {
  const metrics = await (await fetch(`${edge.opsUrl}/metrics`)).text();
  return Number(/^samovar_process_resident_memory_bytes (\S+)$/m.exec(metrics)[1]) / 2 ** 20;
}

/** From the start of the process to its first page. */
async function timeStart(cluster, options, page) {
  const start = performance.now();
  const edge = await cluster.startEdge(options);
  await eventually(async () => assert.equal((await fetch(edge.url + urlOf(page))).status, 200));
  const figures = { millis: performance.now() - start, megabytes: await megabytesOf(edge) };
  await edge.stop();
  return figures;
}

async function reportStarts(title, starts) {
  const rows = [['Start', 'To the first page (ms)', 'Resident memory (MB)']];
  for (const [name, start] of Object.entries(starts)) {
    const runs = [];
    for (let run = 0; run < STARTS; run++) runs.push(await start());
    rows.push([
      name,
      ...['millis', 'megabytes'].map((figure) => rate(median(runs.map((run) => run[figure])))),
    ]);
  }
  printTable(title, rows);
}

async function reportLoad(edge, pages) {
  const script = scriptFor(pages);
  const seconds = Math.ceil(SECONDS / SAMPLES);
  const rows = [['Seconds', 'Requests each second', 'Resident memory (MB)']];
  for (let sample = 1; sample <= SAMPLES; sample++) {
    const requests = await requestsPerSecond(edge.url, seconds, script);
    rows.push([sample * seconds, rate(requests), rate(await megabytesOf(edge))]);
  }
  printTable(`Under load, over ${rate(pages.length)} pages`, rows);
}

benchmark(async () => {
  const site = folderWith();
  const { pages } = generateSite(site, COUNT);
  const cluster = await Cluster.prepare({ site });
  // In the background, so that a slow machine has time for the compile.
  await cluster.startStaging({ set: { 'startup.background': 'true' } });

  const withData = (folder) => ({ site, args: ['--data', folder] });
  const used = withData(folderWith());
  await timeStart(cluster, used, pages[0]);
  await reportStarts(`An edge with ${rate(COUNT)} templates, median of ${STARTS}`, {
    'First, with an empty data folder': () => timeStart(cluster, withData(folderWith()), pages[0]),
    'Again, with its data folder': () => timeStart(cluster, used, pages[0]),
  });
  const edge = await cluster.startEdge(withData(folderWith()));
  for (const count of [...POPULAR_PAGES, pages.length]) await reportLoad(edge, pages.slice(0, count));
});
