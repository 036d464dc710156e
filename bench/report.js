const { cpus } = require('node:os');

function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

const rate = (value) => Math.round(value).toLocaleString('en-US');

/** Prints a Markdown table, ready for the docs. */
function printTable(title, [header, ...rows]) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(`\n${title} (${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node})\n`);
  console.log([header, header.map(() => '---'), ...rows].map(line).join('\n'));
}

module.exports = { median, printTable, rate };
