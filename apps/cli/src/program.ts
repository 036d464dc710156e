import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { COMMAND_GROUPS } from './commands';
import { packageFile } from './package';
import { hasColour, paint } from './terminal';

const EXAMPLE = `
Example:
  samovar init hello && samovar serve hello --watch

Exit codes: 0 done, 1 failed, 2 wrong usage.`;

/** Builds the program. To start quickly it loads only the command that `args` name, and merely lists the others. */
export async function createProgram(args: readonly string[]): Promise<Command> {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('samovar')
    .description('Compile Tea templates once, publish signed releases over Redis, serve them from a fleet.')
    .version(version)
    .addHelpText('after', EXAMPLE)
    .configureHelp({
      styleTitle: (title) => paint('bold', title),
      subcommandTerm: (command) => command.name(),
    })
    .configureOutput({
      getOutHasColors: () => hasColour(process.stdout),
      getErrHasColors: () => hasColour(process.stderr),
    })
    .showHelpAfterError('Run "samovar --help" for the commands.')
    .exitOverride();

  for (const [heading, commands] of Object.entries(COMMAND_GROUPS)) {
    for (const [name, { summary, load }] of Object.entries(commands)) {
      const command = args.includes(name) ? await load() : new Command(name);
      command
        .copyInheritedSettings(program)
        .helpGroup(`${heading}:`)
        .summary(summary)
        .description(`${summary}. ${command.description()}`.trim())
        .showHelpAfterError(`Run "samovar ${name} --help" for its usage.`);
      program.addCommand(command);
    }
  }
  return program
    .commandsGroup('Help:')
    .helpCommand('help [command]', "Show a command's flags, with an example");
}
