// How long the console's pages take to arrive, for a large site.
// Usage: node bench/console.js [TEMPLATES]
const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const { editPage, generateSite } = require('./large-site');
const { median, printTable, rate } = require('./report');
const { benchmark, folderWith, runSamovar, startSamovar } = require('./support');

const TEMPLATES = Number(process.argv[2] ?? 5000);
const ROUNDS = 5;
const POLL_MILLIS = 200;
const SECRET = 'a-secret-for-the-benchmark';

async function fetchPage(url, query) {
  const headers = { authorization: `Bearer ${SECRET}` };
  const response = await fetch(`${url}/system/console?page=${query}`, { headers });
  assert.equal(response.status, 200);
  return response.text();
}

async function measure(url, title, query) {
  const times = [];
  let html;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    // A long compile shows its progress first, and the time is until that has ended.
    do html = await fetchPage(url, query);
    while (html.includes('id="progress"') && (await sleep(POLL_MILLIS, true)));
    times.push(performance.now() - start);
  }
  return [title, rate(times[0]), rate(median(times)), rate(Buffer.byteLength(html) / 1024)];
}

benchmark(async () => {
  const site = folderWith();
  const { layouts, pages } = generateSite(site, TEMPLATES);
  // Fills the compile cache, so that the server starts promptly.
  assert.equal((await runSamovar(['check', site])).code, 0);
  const { url } = await startSamovar(['serve', site, '--set', `admin.value=${SECRET}`]);
  editPage(site, pages[0], 1);

  const rows = [
    await measure(url, 'Overview', 'dashboard'),
    await measure(url, 'Templates', 'templates'),
    await measure(url, 'Search of every source', 'templates&q=oolong+kettle'),
    await measure(url, 'A layout and its callers', `viewer&name=${layouts[0]}`),
    await measure(url, 'Unused', 'janitor'),
    await measure(url, 'Functions', 'functions'),
    await measure(url, 'Compile, one change', 'compile'),
  ];
  for (const page of pages) editPage(site, page, 2);
  rows.push(await measure(url, `Compile, ${rate(pages.length)} changes`, 'compile'));
  printTable(`The console with ${rate(TEMPLATES)} templates`, [
    ['Page', 'First, ms', 'Median, ms', 'kB'],
    ...rows,
  ]);
});
