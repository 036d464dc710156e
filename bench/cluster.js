// What publishing takes and what an edge costs.
// Usage: node bench/cluster.js [publish] [memory] [thousand]. By default it runs all three.
// `--templates N` and `--edges N` set the size of `publish`, which also takes BASELINE=FOLDER.
const { parseArgs } = require('node:util');
const { measureMemory } = require('./cluster/memory');
const { measurePublishing } = require('./cluster/publish');
const { measureThousand } = require('./cluster/thousand');
const { benchmark } = require('./support');

const PARTS = new Map([
  ['publish', measurePublishing],
  ['memory', measureMemory],
  ['thousand', measureThousand],
]);

async function main(names, size) {
  for (const name of names) await benchmark(() => PARTS.get(name)(size));
}

const { values, positionals } = parseArgs({
  options: { templates: { type: 'string', default: '5000' }, edges: { type: 'string', default: '10' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : [...PARTS.keys()];
if (names.every((name) => PARTS.has(name))) {
  main(names, { templates: Number(values.templates), edges: Number(values.edges) });
} else {
  console.error(`usage: node bench/cluster.js ${[...PARTS.keys()].map((name) => `[${name}]`).join(' ')}`);
  process.exitCode = 2;
}
