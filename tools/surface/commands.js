const { COMMAND_GROUPS } = require('../../apps/cli/dist/commands');
const { createProgram } = require('../../apps/cli/dist/program');

/** Each command, its arguments by position, and each spelling of its flags. */
async function readCommands() {
  const program = await createProgram(Object.values(COMMAND_GROUPS).flatMap(Object.keys));
  return describeCommand(program, program.name());
}

function describeCommand(command, name) {
  return [
    name,
    ...command.registeredArguments.flatMap(({ required, variadic }, index) =>
      ['', !required && ' is optional', variadic && ' repeats']
        .filter((fact) => fact !== false)
        .map((fact) => `${name} argument ${index + 1}${fact}`),
    ),
    ...command.options.flatMap(({ short, long, required, argChoices = [] }) => [
      ...[short, long].filter(Boolean).map((flag) => `${name} ${flag}${required ? ' VALUE' : ''}`),
      ...argChoices.map((choice) => `${name} ${long} ${choice}`),
    ]),
    ...command.commands.flatMap((child) => describeCommand(child, `${name} ${child.name()}`)),
  ];
}

module.exports = { readCommands };
