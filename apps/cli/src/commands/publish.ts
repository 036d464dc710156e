import { type Command, InvalidArgumentError } from 'commander';
import { type ChangeFlags, defineChangeCommand, termsOf } from '../control/change-command';
import { callStaging, parseReleaseId } from '../control/connection';
import { reportOutcome } from '../control/outcome-report';

interface Flags extends ChangeFlags {
  readonly release?: string;
  readonly canary?: number;
  readonly dryRun?: boolean;
}

export function publishCommand(): Command {
  return defineChangeCommand('publish', {
    details: 'If there is an error, or an edge refuses the release, no edge switches.',
    examples: [
      'samovar publish --staging 127.0.0.1:50051 -m "Spring sale"',
      'samovar publish news/today.tea css --dry-run',
      'samovar publish --canary 10',
      'samovar publish --require-edges 100%',
    ],
  })
    .argument('[path...]', 'take only these templates, files or folders, and the rest from the live release')
    .option('--release <id>', 'publish this candidate or earlier release, without compiling', parseReleaseId)
    .option(
      '--canary <percent>',
      'serve it to this share of visitors, until promote or rollback',
      parsePercent,
    )
    .option('--dry-run', 'show what would change, and change nothing')
    .action(async (paths: string[], flags: Flags, command: Command) => {
      const { release, canary, dryRun } = flags;
      if (release && paths.length > 0) command.error('error: give paths or --release, but not both');
      const outcome = await callStaging(command, (client, onProgress) =>
        client.publish({ paths, release, canary, dryRun, ...termsOf(flags) }, onProgress),
      );
      reportOutcome('Published', outcome, flags);
    });
}

function parsePercent(text: string): number {
  const percent = /^\d+%?$/.test(text) ? parseInt(text, 10) : 0;
  if (percent < 1 || percent > 99) throw new InvalidArgumentError('It must be a whole number from 1 to 99.');
  return percent;
}
