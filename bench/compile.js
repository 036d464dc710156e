// Compile time and memory for a small and a large site, the time to rebuild after one edit, and a warm start.
// Usage: [BASELINE=FOLDER] node bench/compile.js [COUNT] [ROUNDS]. The small site is a tenth of the large one.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { createRequire } = require('node:module');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { CHECKOUTS, printComparison } = require('./baseline');
const { editPage, generateSite } = require('./large-site');
const { median, rate } = require('./report');

const EDITS = 15;
const EDIT = 'After one edit, median (ms)';
const WARM_START = 'A new process, with the cache (ms)';

/** Gives a function that builds the site as staging does, and checks how many templates that compiled. */
async function open(root, folder) {
  const load = createRequire(path.join(root, 'package.json'));
  const builder = await load('@samovar/builder').Builder.open(await load('@samovar/config').loadSite(folder));
  return async (expected) => {
    const { ok, diagnostics, compiled } = await builder.build(await builder.readSources());
    if (!ok) throw new Error(`the site has errors: ${JSON.stringify(diagnostics.slice(0, 3))}`);
    if (expected !== undefined && compiled.length !== expected)
      throw new Error(`compiled ${compiled.length}`);
    await builder.saveCache();
  };
}

/** Each runs in a process of its own. `performance.now()` counts from the start of that process. */
const STEPS = {
  async clean(root, folder, ...pages) {
    const build = await open(root, folder);
    await build();
    const clean = {
      'A new process, with no cache (ms)': performance.now(),
      'Its peak memory (MB)': process.resourceUsage().maxRSS / 1024,
    };
    const edits = [];
    for (let edit = 1; edit <= EDITS; edit++) {
      editPage(folder, pages[edit % pages.length], `${process.pid}${edit}`);
      const start = performance.now();
      await build(1);
      edits.push(performance.now() - start);
    }
    return { ...clean, [EDIT]: median(edits), 'After one edit, worst (ms)': Math.max(...edits) };
  },

  async warm(root, folder) {
    await (
      await open(root, folder)
    )(0);
    return { [WARM_START]: performance.now() };
  },
};

/** The checkouts take turns. Gives the medians of each. */
function measureSiteOf(count, rounds) {
  const folder = mkdtempSync(path.join(tmpdir(), 'samovar-bench-'));
  try {
    const pages = generateSite(folder, count).pages.filter((_, index) => index % 17 === 0);
    const run = (step, { root }) =>
      JSON.parse(execFileSync(process.execPath, [__filename, step, root, folder, ...pages]));
    const turns = Array.from({ length: rounds }, () =>
      CHECKOUTS.map((checkout) => {
        rmSync(path.join(folder, '.samovar'), { recursive: true, force: true });
        return { ...run('clean', checkout), ...run('warm', checkout) };
      }),
    );
    const medianOf = (at, name) => [name, median(turns.map((turn) => turn[at][name]))];
    return turns[0].map((figures, at) =>
      Object.fromEntries(Object.keys(figures).map((name) => medianOf(at, name))),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function report(count = 5000, rounds = 3) {
  const sizes = [Math.round(count / 10), count];
  const [small, large] = sizes.map((size) => {
    const figures = measureSiteOf(size, rounds);
    printComparison(
      `Compiling ${rate(size)} templates, from the sources and types to a release and its cache, median of ${rounds}`,
      figures,
    );
    return figures;
  });
  const growth = (at) => ({
    'One edit': large[at][EDIT] / small[at][EDIT],
    'A warm start': large[at][WARM_START] / small[at][WARM_START],
  });
  printComparison(
    `The time for ${rate(count)} templates, divided by that for ${rate(sizes[0])}`,
    CHECKOUTS.map((_, at) => growth(at)),
  );
}

const [step, ...args] = process.argv.slice(2);
if (Object.hasOwn(STEPS, step)) STEPS[step](...args).then((figures) => console.log(JSON.stringify(figures)));
else report(...process.argv.slice(2).map(Number));
