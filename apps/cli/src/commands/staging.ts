import { configWithoutSite } from '@samovar/config';
import type { Command } from 'commander';
import { addControlOptions } from '../control/server-options';
import { KeyOption, addServerOptions, defineCommand, loadOptionsOf, setOption } from '../options';
import { addressesOf, runUntilStopped } from '../running';
import { openSite, requireSetting } from '../site';

export function stagingCommand(): Command {
  const definition = defineCommand('staging', {
    details:
      'Its HTTP port has the console and the preview. It accepts the token in SAMOVAR_TOKEN. With no release yet, it publishes the first. Without a site it takes only "publish --file".',
    examples: ['samovar staging hello --redis redis://127.0.0.1 --key keys/private.pem --grpc-port 50051'],
  })
    .argument('[site]', "the site's folder")
    .addOption(setOption())
    .addOption(new KeyOption('--redis <url>', 'cluster.redis.url', "the cluster's Redis"))
    .addOption(new KeyOption('--key <file>', 'cluster.privateKey', 'the private key that signs releases'))
    .addOption(new KeyOption('--standby', 'staging.standby', 'if another staging leads, wait to take over'))
    .addOption(
      new KeyOption('--operators <file>', 'admin.operatorsFile', "the operators' tokens, which may change"),
    );
  return addControlOptions(addServerOptions(definition)).action(
    async (folder: string | undefined, _options: unknown, command: Command) => {
      const site =
        folder === undefined ? configWithoutSite(loadOptionsOf(command)) : await openSite(folder, command);
      requireSetting(site.settings, 'cluster.redis.url', command);
      requireSetting(site.settings, 'cluster.privateKey', command);
      const { openStaging } = await import('@samovar/staging');
      await runUntilStopped(
        (stopping) => openStaging(site, stopping),
        (server) => addressesOf('Staging ready', server),
      );
    },
  );
}
