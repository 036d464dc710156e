// The tests' helpers for real processes and clusters, for the benchmarks. They are TypeScript.
const { createJiti } = require('jiti');

const jiti = createJiti(__filename);
const MODULES = ['cleanup', 'cluster', 'folders', 'processes', 'programs', 'proxy', 'waiting'];
const support = Object.assign({}, ...MODULES.map((name) => jiti(`../libs/testing/${name}.ts`)));

/** Runs a benchmark, and stops what it has started however it ends. */
async function benchmark(main) {
  process.once('SIGINT', () => support.cleanUp().finally(() => process.exit(130)));
  try {
    await main();
  } finally {
    await support.cleanUp();
  }
}

module.exports = { ...support, benchmark };
