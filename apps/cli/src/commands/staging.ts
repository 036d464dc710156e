import type { Command } from 'commander';
import { addControlOptions } from '../control/server-options';
import { KeyOption, addServerOptions, defineSiteCommand } from '../options';
import { addressesOf, runUntilStopped } from '../running';
import { openSite, requireSetting } from '../site';

export function stagingCommand(): Command {
  const definition = defineSiteCommand('staging', {
    details:
      'Its HTTP port has the console and the preview. It accepts the token in SAMOVAR_TOKEN. With no release yet, it publishes the first.',
    examples: ['samovar staging hello --redis redis://127.0.0.1 --key keys/private.pem --grpc-port 50051'],
  })
    .addOption(new KeyOption('--redis <url>', 'cluster.redis.url', "the cluster's Redis"))
    .addOption(new KeyOption('--key <file>', 'cluster.privateKey', 'the private key that signs releases'));
  return addControlOptions(addServerOptions(definition)).action(
    async (folder: string, _options: unknown, command: Command) => {
      const site = await openSite(folder, command);
      requireSetting(site.settings, 'cluster.redis.url', command);
      requireSetting(site.settings, 'cluster.privateKey', command);
      const { openStaging } = await import('@samovar/staging');
      await runUntilStopped(
        () => openStaging(site),
        (server) => addressesOf('Staging ready', server),
      );
    },
  );
}
