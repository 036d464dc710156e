import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { COMMAND_GROUPS } from './commands';
import { packageFile } from './package';
import { hasColour, paint } from './terminal';

const EXAMPLE = `
Example:
  samovar init hello && samovar serve hello --watch

Exit codes: 0 done, 1 failed, 2 wrong usage.`;

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('samovar')
    .description('Compile Tea templates once, publish signed releases over Redis, serve them from a fleet.')
    .version(version)
    .addHelpText('after', EXAMPLE)
    .configureHelp({
      styleTitle: (title) => paint('bold', title),
      subcommandTerm: (command) =>
        `${command.name()} ${command.usage().replace('[options]', '').trim()}`.trim(),
    })
    .configureOutput({
      getOutHasColors: () => hasColour(process.stdout),
      getErrHasColors: () => hasColour(process.stderr),
    })
    .showHelpAfterError('Run "samovar --help" for the commands.')
    .exitOverride();

  for (const [heading, definitions] of Object.entries(COMMAND_GROUPS)) {
    for (const define of definitions) {
      const command = define().copyInheritedSettings(program).helpGroup(`${heading}:`);
      program.addCommand(command.showHelpAfterError(`Run "samovar ${command.name()} --help" for its usage.`));
    }
  }
  return program;
}
