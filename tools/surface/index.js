// The public surface of the built checkout: one line for each thing that users may rely on.
// A line holds a single fact, so that an addition adds lines and changes none.
const { readCommands } = require('./commands');
const { readConfigurationKeys } = require('./configuration-keys');
const { readExports } = require('./exports');
const { readProto } = require('./proto');
const { readRuntimeNames } = require('./runtime-names');
const { readServers } = require('./servers');
const { readTemplateLibrary } = require('./template-library');

async function readSurface() {
  const sections = {
    exports: readExports(),
    commands: await readCommands(),
    configurationKeys: readConfigurationKeys(),
    templateLibrary: readTemplateLibrary(),
    runtimeNames: readRuntimeNames(),
    proto: readProto(),
    ...(await readServers()),
  };
  return Object.fromEntries(
    Object.entries(sections).map(([name, lines]) => [name, [...new Set(lines)].sort()]),
  );
}

module.exports = { readSurface };
