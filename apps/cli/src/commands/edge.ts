import { formatWarning } from '@samovar/common';
import type { Command } from 'commander';
import { KeyOption, addServerOptions, defineSiteCommand } from '../options';
import { untilStopped } from '../signals';
import { openSite, requireSetting } from '../site';
import { print, printWarning } from '../terminal';

export function edgeCommand(): Command {
  const definition = defineSiteCommand('edge', {
    details: "It reads the site's configuration and applications, and never its templates.",
    examples: [
      'samovar edge hello --redis redis://127.0.0.1:6379 --public-key keys/public.pem',
      'samovar edge hello --redis redis://127.0.0.1:6379 --public-key keys/public.pem --workers 4 --data edge-data',
    ],
  })
    .addOption(new KeyOption('--redis <url>', 'cluster.redis.url', "the cluster's Redis"))
    .addOption(
      new KeyOption('--public-key <file>', 'cluster.publicKeys', 'a key to trust; repeatable').repeatable(),
    )
    .addOption(new KeyOption('--workers <number>', 'edge.workers', 'how many processes serve pages'));

  return addServerOptions(definition).action(async (folder: string, _options: unknown, command: Command) => {
    const site = await openSite(folder, command);
    requireSetting(site.settings, 'cluster.redis.url', command);
    requireSetting(site.settings, 'cluster.publicKeys', command);

    const { builtinDeclarations, readSiteDeclarations } = await import('@samovar/signatures');
    const { startEdge } = await import('@samovar/edge');
    const reading = readSiteDeclarations(site, builtinDeclarations()).then(({ declarations, warnings }) => {
      for (const warning of warnings) printWarning(formatWarning(warning));
      return declarations;
    });

    const { url, opsUrl, stop } = await startEdge(site, reading);
    const stopping = untilStopped();
    print(`Edge ready at ${url}${opsUrl ? `\nOps: ${opsUrl}` : ''}`);
    await stopping;
    await stop();
  });
}
