// What publishing takes and what an edge costs.
// Usage: node bench/cluster.js [publish] [memory] [thousand]. By default it runs all three.
const { measureMemory } = require('./cluster/memory');
const { measurePublishing } = require('./cluster/publish');
const { measureThousand } = require('./cluster/thousand');
const { benchmark } = require('./support');

const PARTS = new Map([
  ['publish', measurePublishing],
  ['memory', measureMemory],
  ['thousand', measureThousand],
]);

async function main(names) {
  for (const name of names) await benchmark(PARTS.get(name));
}

const names = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
if (names.every((name) => PARTS.has(name))) {
  main(names);
} else {
  console.error(`usage: node bench/cluster.js ${[...PARTS.keys()].map((name) => `[${name}]`).join(' ')}`);
  process.exitCode = 2;
}
