import type { Command } from 'commander';
import { type ControlFlags, callStaging, defineControlCommand, messageOption } from '../control/connection';
import { reportOutcome } from '../control/outcome-report';

export function promoteCommand(): Command {
  return defineControlCommand('promote', {
    examples: ['samovar promote --staging 127.0.0.1:50051'],
  })
    .addOption(messageOption())
    .action(async (flags: ControlFlags & { message?: string }, command: Command) => {
      const { message } = flags;
      const outcome = await callStaging(command, (client, onProgress) =>
        client.promote({ message }, onProgress),
      );
      reportOutcome('Promoted', outcome, flags);
    });
}
