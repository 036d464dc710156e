// Records this version's public surface in test/surface/records. Run it once for each release, after a build.
// With --print it only prints the surface.
const { existsSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { version } = require('../package.json');
const { readSurface } = require('./surface');

const RECORD = path.join(__dirname, `../test/surface/records/${version}.json`);

async function main() {
  const isPrinting = process.argv.includes('--print');
  if (!isPrinting && existsSync(RECORD)) {
    console.error(
      `${version} is recorded already, and a record is never remade. Raise the version in package.json first.`,
    );
    process.exitCode = 1;
    return;
  }
  const text = `${JSON.stringify(await readSurface(), null, 2)}\n`;
  if (isPrinting) process.stdout.write(text);
  else writeFileSync(RECORD, text);
}

main();
