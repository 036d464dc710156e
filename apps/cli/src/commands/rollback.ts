import type { Command } from 'commander';
import { type ChangeFlags, defineChangeCommand, termsOf } from '../control/change-command';
import { callStaging, parseReleaseId } from '../control/connection';
import { reportOutcome } from '../control/outcome-report';

export function rollbackCommand(): Command {
  return defineChangeCommand('rollback', {
    details: 'Nothing is compiled, and the sources stay as they are.',
    examples: [
      'samovar rollback --staging 127.0.0.1:50051',
      'samovar rollback 3f9a1c -m "Prices were wrong"',
      'samovar rollback --from 706b9d',
    ],
  })
    .argument(
      '[id]',
      'the release, or the start of its id; by default the one that was live before',
      parseReleaseId,
    )
    .action(async (release: string | undefined, flags: ChangeFlags, command: Command) => {
      const outcome = await callStaging(command, (client, onProgress) =>
        client.rollback({ release, ...termsOf(flags) }, onProgress),
      );
      reportOutcome('Rolled back to', outcome, flags);
    });
}
