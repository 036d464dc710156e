// Compiles the console's pages, so that no server has to at start-up.
const path = require('node:path');
const { SamovarError } = require('@samovar/common');
const { buildConsole } = require('../libs/console/dist/build');

buildConsole(path.resolve(__dirname, '../.cache/console')).catch((error) => {
  if (!(error instanceof SamovarError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
});
