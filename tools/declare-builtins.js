// Declares the built-in functions from their TypeScript types, so that no server has to at start-up.
const { mkdirSync, renameSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { SamovarError } = require('@samovar/common');
const { readBuiltins } = require('@samovar/signatures/builtins');

const inRepository = (file) => path.resolve(__dirname, '..', file);
const PROVIDERS = [
  'libs/stdlib/src/providers.ts',
  'libs/stdlib/src/named-types.ts',
  'libs/host/src/builtins/providers.ts',
].map(inRepository);
const OUTPUT = inRepository('libs/signatures/generated/builtins.json');

try {
  const declarations = readBuiltins(PROVIDERS);
  const draft = `${OUTPUT}.${process.pid}`;
  mkdirSync(path.dirname(OUTPUT), { recursive: true });
  writeFileSync(draft, JSON.stringify(declarations));
  renameSync(draft, OUTPUT);
} catch (error) {
  if (!(error instanceof SamovarError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
