// Compile time and memory for a small and a large site, and the time to rebuild after one edit.
// Usage: node bench/compile.js [COUNT]. The small site is a tenth of the large one.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { editPage, generateSite } = require('./large-site');
const { median, printTable, rate } = require('./report');

const EDITS = 21;

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, ms: performance.now() - start };
}

/** Runs in a process of its own, so that nothing is warm and the peak memory is this site's alone. */
async function measure(folder, pages) {
  const { Builder } = require('@samovar/builder');
  const { loadSite } = require('@samovar/config');
  const build = async (builder, expected) => {
    const { ok, diagnostics, compiled } = await builder.build();
    if (!ok) throw new Error(`the site has errors: ${JSON.stringify(diagnostics.slice(0, 3))}`);
    if (expected !== undefined && compiled.length !== expected)
      throw new Error(`compiled ${compiled.length}`);
    await builder.saveCache();
    return builder;
  };
  const start = (expected) => timed(async () => build(await Builder.open(await loadSite(folder)), expected));

  const clean = await start();
  const peakMemory = process.resourceUsage().maxRSS / 1024;
  const edits = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    editPage(folder, pages[edit % pages.length], edit);
    edits.push((await timed(() => build(clean.result, 1))).ms);
  }
  return {
    'Clean compile (ms)': clean.ms,
    'Peak memory (MB)': peakMemory,
    'After one edit, median (ms)': median(edits),
    'After one edit, worst (ms)': Math.max(...edits),
    'A new start, from the cache (ms)': (await start(0)).ms,
  };
}

function measureSiteOf(count) {
  const folder = mkdtempSync(path.join(tmpdir(), 'samovar-bench-'));
  try {
    const pages = generateSite(folder, count).pages.filter((_, index) => index % 17 === 0);
    return JSON.parse(execFileSync(process.execPath, [__filename, '--measure', folder, ...pages]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function report(count) {
  const sizes = [Math.round(count / 10), count];
  const [small, large] = sizes.map(measureSiteOf);
  printTable('Compiling, from reading the sources and the types to a release and its cache', [
    ['Measure', ...sizes.map((size) => `${rate(size)} templates`), 'Ratio'],
    ...Object.keys(large).map((name) => [
      name,
      rate(small[name]),
      rate(large[name]),
      `${(large[name] / small[name]).toFixed(1)}×`,
    ]),
  ]);
}

const [first = 5000, folder, ...pages] = process.argv.slice(2);
if (first === '--measure') measure(folder, pages).then((figures) => console.log(JSON.stringify(figures)));
else report(Number(first));
