import { SamovarError, codeOf, messageOf } from '@samovar/common';
import { type Command, InvalidArgumentError } from 'commander';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { type ChangeFlags, defineChangeCommand, termsOf } from '../control/change-command';
import { callStaging, parseReleaseId } from '../control/connection';
import { reportOutcome } from '../control/outcome-report';

const CHUNK_BYTES = 256 * 1024;

interface Flags extends ChangeFlags {
  readonly release?: string;
  readonly file?: string;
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
      'samovar publish --file site.release',
      'samovar publish --require-edges 100%',
    ],
  })
    .argument('[path...]', 'take only these templates, files or folders, and the rest from the live release')
    .option('--release <id>', 'publish this candidate or earlier release, without compiling', parseReleaseId)
    .option('--file <file>', 'upload this file from "samovar build" and publish it, without compiling')
    .option(
      '--canary <percent>',
      'serve it to this share of visitors, until promote or rollback',
      parsePercent,
    )
    .option('--dry-run', 'show what would change, and change nothing')
    .action(async (paths: string[], flags: Flags, command: Command) => {
      const { file, canary, dryRun } = flags;
      if (flags.release && paths.length > 0) command.error('error: give paths or --release, but not both');
      if (file !== undefined && (flags.release || paths.length > 0))
        command.error('error: give --file without paths or --release');
      const outcome = await callStaging(command, async (client, onProgress) => {
        const release = file === undefined ? flags.release : await client.upload(await openInChunks(file));
        return client.publish({ paths, release, canary, dryRun, ...termsOf(flags) }, onProgress);
      });
      reportOutcome('Published', outcome, flags);
    });
}

async function openInChunks(file: string): Promise<AsyncIterable<Uint8Array>> {
  const chunks = createReadStream(file, { highWaterMark: CHUNK_BYTES });
  // A file that cannot be read fails here, before staging hears of an upload.
  await once(chunks, 'readable').catch((cause: unknown) => {
    const reason = codeOf(cause) === 'ENOENT' ? 'there is no such file' : messageOf(cause);
    throw new SamovarError(`cannot read ${file}: ${reason}`, { cause });
  });
  return chunks;
}

function parsePercent(text: string): number {
  const percent = /^\d+%?$/.test(text) ? parseInt(text, 10) : 0;
  if (percent < 1 || percent > 99) throw new InvalidArgumentError('It must be a whole number from 1 to 99.');
  return percent;
}
