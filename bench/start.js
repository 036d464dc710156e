// How long the command takes to show its help, and `serve` to answer its first request.
// Usage: node bench/start.js [ROUNDS]
const assert = require('node:assert/strict');
const { join } = require('node:path');
const { median, printTable, rate } = require('./report');
const { Running, benchmark, folderWith, runSamovar, startSamovar } = require('./support');

const ROUNDS = Number(process.argv[2] ?? 7);
const SITE = join(__dirname, '../examples/hello');

async function timeToExit(run) {
  const start = performance.now();
  assert.equal((await run()).code, 0);
  return performance.now() - start;
}

async function firstPage(data) {
  const start = performance.now();
  const server = await startSamovar(['serve', SITE, '--data', data]);
  assert.equal((await fetch(server.url)).status, 200);
  const millis = performance.now() - start;
  await server.stop();
  return millis;
}

benchmark(async () => {
  const warm = folderWith();
  await firstPage(warm);
  const measures = {
    'Node alone, for comparison': () => timeToExit(() => new Running(process.execPath, ['-e', '']).exited),
    '`samovar --help`': () => timeToExit(() => runSamovar(['--help'])),
    '`serve`, warm cache, to the first page': () => firstPage(warm),
    '`serve`, no cache, to the first page': () => firstPage(folderWith()),
  };
  const rows = [['Command', 'Milliseconds']];
  for (const [name, measure] of Object.entries(measures)) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) times.push(await measure());
    rows.push([name, rate(median(times))]);
  }
  printTable(`Start-up, median of ${ROUNDS}`, rows);
});
