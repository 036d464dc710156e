import type { Command } from 'commander';
import { type ChangeFlags, defineChangeCommand, termsOf } from '../control/change-command';
import { callStaging } from '../control/connection';
import { reportOutcome } from '../control/outcome-report';

export function promoteCommand(): Command {
  return defineChangeCommand('promote', {
    examples: ['samovar promote --staging 127.0.0.1:50051'],
  }).action(async (flags: ChangeFlags, command: Command) => {
    const outcome = await callStaging(command, (client, onProgress) =>
      client.promote(termsOf(flags), onProgress),
    );
    reportOutcome('Promoted', outcome, flags);
  });
}
