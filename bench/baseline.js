// With BASELINE=FOLDER, a benchmark also measures that built checkout, and prints the ratios to it.
const { existsSync } = require('node:fs');
const path = require('node:path');
const { printTable, rate } = require('./report');

function checkoutAt(folder) {
  const root = path.resolve(folder);
  if (!existsSync(path.join(root, 'apps/cli/dist')))
    throw new Error(`${root} is not a built checkout of Samovar`);
  return { root, program: path.join(root, 'bin/samovar.js') };
}

/** This checkout, and then the baseline if there is one. */
const CHECKOUTS = [path.join(__dirname, '..'), process.env.BASELINE].filter(Boolean).map(checkoutAt);

const ratio = (value, base) => (base > 0 ? `${(value / base).toFixed(2)}×` : '');

/** @param figures for each of `CHECKOUTS`, an object whose keys name the rows */
function printComparison(title, [current, baseline]) {
  const show = (value) => (value < 10 && !Number.isInteger(value) ? value.toFixed(1) : rate(value));
  printTable(title, [
    ['Measure', 'This checkout', ...(baseline ? ['Baseline', 'Against the baseline'] : [])],
    ...Object.entries(current).map(([name, value]) => [
      name,
      show(value),
      ...(baseline ? [show(baseline[name]), ratio(value, baseline[name])] : []),
    ]),
  ]);
}

module.exports = { CHECKOUTS, printComparison };
