// The time and memory that it takes to read the types of a site that uses zod, Drizzle and Kysely.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { median, printTable, rate } = require('./report');

const LIBRARY = path.join(__dirname, '../libs/signatures');
const SITE = path.join(LIBRARY, 'test/newsroom');
const RUNS = 3;

/** Does in this process what the reader does in its own, so that the peak memory can be seen. */
async function measure(imports) {
  const { loadSite } = require('@samovar/config');
  const { Inputs } = require(`${LIBRARY}/dist/program/inputs`);
  const { planReading } = require(`${LIBRARY}/dist/site/plan`);
  const { readModules } = require(`${LIBRARY}/dist/site/read-modules`);
  const { request } = planReading(await loadSite(SITE), []);
  const { types } = readModules({ ...request, imports: imports ? request.imports : [] }, new Inputs());
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return [performance.now(), (userCPUTime + systemCPUTime) / 1000, maxRSS / 1024, types.length];
}

function row(title, imports) {
  const runs = Array.from({ length: RUNS }, () =>
    JSON.parse(execFileSync(process.execPath, [__filename, '--measure', imports])),
  );
  return [title, ...runs[0].map((_, column) => rate(median(runs.map((run) => run[column]))))];
}

const [mode, imports] = process.argv.slice(2);
if (mode === '--measure') measure(imports === 'true').then((figures) => console.log(JSON.stringify(figures)));
else {
  printTable('Reading the types of a site that uses zod, Drizzle and Kysely', [
    ['Templates see', 'Time (ms)', 'CPU (ms)', 'Peak memory (MB)', 'Types declared'],
    row("The application's functions", false),
    row('Every schema, table and database too', true),
  ]);
}
