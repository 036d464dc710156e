import type { Command } from 'commander';
import {
  type ControlFlags,
  callStaging,
  defineControlCommand,
  messageOption,
  parseReleaseId,
} from '../control/connection';
import { reportOutcome } from '../control/outcome-report';

export function rollbackCommand(): Command {
  return defineControlCommand('rollback', {
    details: 'Nothing is compiled, and the sources stay as they are.',
    examples: [
      'samovar rollback --staging 127.0.0.1:50051',
      'samovar rollback 3f9a1c -m "Prices were wrong"',
    ],
  })
    .argument(
      '[id]',
      'the release, or the start of its id; by default the one that was live before',
      parseReleaseId,
    )
    .addOption(messageOption())
    .action(
      async (release: string | undefined, flags: ControlFlags & { message?: string }, command: Command) => {
        const outcome = await callStaging(command, (client, onProgress) =>
          client.rollback({ release, message: flags.message }, onProgress),
        );
        reportOutcome('Rolled back to', outcome, flags);
      },
    );
}
