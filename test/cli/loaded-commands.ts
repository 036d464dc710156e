import { COMMAND_GROUPS } from '../../apps/cli/src/commands';
import { createProgram } from '../../apps/cli/src/program';

export const COMMAND_NAMES = Object.values(COMMAND_GROUPS).flatMap((group) => Object.keys(group));

/** A command with its flags and help, if there is one of that name. */
export async function loadCommand(name: string) {
  return (await createProgram([name])).commands.find((command) => command.name() === name);
}
