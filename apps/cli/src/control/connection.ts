import { settingsWithoutSite } from '@samovar/config';
import type { ControlClient, Progress } from '@samovar/control';
import { type Command, InvalidArgumentError } from 'commander';
import { KeyOption, defineCommand, loadOptionsOf } from '../options';
import { ProgressLine } from './progress';

export interface ControlFlags {
  readonly json?: boolean;
}

/** A command that calls staging's control API. */
export function defineControlCommand(name: string, help: Parameters<typeof defineCommand>[1]): Command {
  return defineCommand(name, help)
    .addOption(new KeyOption('--staging <host:port>', 'staging.address', "staging's gRPC address"))
    .addOption(new KeyOption('--tls', 'staging.tls', 'connect with TLS'))
    .addOption(new KeyOption('--tls-ca <file>', 'staging.tls.ca', 'with TLS, trusting this authority'))
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      '\nThe token is read from SAMOVAR_TOKEN, and the address also from SAMOVAR_STAGING.',
    );
}

/** Rejects an empty id, so that `rollback "$ID"` with ID unset does not act on the default release. */
export function parseReleaseId(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It is empty.');
  return text.trim();
}

/** Runs one call, showing its progress on standard error. */
export async function callStaging<T>(
  command: Command,
  call: (client: ControlClient, onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const settings = settingsWithoutSite(loadOptionsOf(command));
  const { ControlClient } = await import('@samovar/control');
  const client = new ControlClient(settings);
  const line = new ProgressLine(process.stderr);
  try {
    return await call(client, (progress) => line.show(progress));
  } finally {
    line.clear();
    client.close();
  }
}
