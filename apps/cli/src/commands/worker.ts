import type { Command } from 'commander';
import { KeyOption, dataOption, defineSiteCommand } from '../options';
import { runUntilStopped } from '../running';
import { openSite, requireSetting } from '../site';

export function workerCommand(): Command {
  return defineSiteCommand('worker', {
    details:
      "It reads configuration and applications from the site, and gets templates from staging. It needs staging's SAMOVAR_WORKER_SECRET or, if staging has none, its key.",
    examples: ['samovar worker hello --redis redis://127.0.0.1 --key keys/private.pem'],
  })
    .addOption(new KeyOption('--redis <url>', 'cluster.redis.url', "the cluster's Redis"))
    .addOption(new KeyOption('--key <file>', 'cluster.privateKey', "staging's private key"))
    .addOption(dataOption())
    .addOption(
      new KeyOption('--ops-port <number>', 'server.opsPort', 'the port of /healthz, /readyz and /metrics'),
    )
    .addOption(new KeyOption('--host <address>', 'server.host', "that port's address"))
    .action(async (folder: string, _options: unknown, command: Command) => {
      const site = await openSite(folder, command);
      const { settings } = site;
      requireSetting(settings, 'cluster.redis.url', command);
      if (settings['staging.worker.secret'] === undefined && settings['cluster.privateKey'] === undefined) {
        command.error(
          "error: set SAMOVAR_WORKER_SECRET as on staging, or give staging's key with --key <file>",
        );
      }
      const { openWorker } = await import('@samovar/staging');
      await runUntilStopped(
        () => openWorker(site),
        ({ opsUrl }) => [
          `Worker ready for cluster ${settings['cluster.name']}`,
          ...(opsUrl ? [`Ops: ${opsUrl}`] : []),
        ],
      );
    });
}
