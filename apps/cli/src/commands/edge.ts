import { formatWarning } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';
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

    const { startEdge } = await import('@samovar/edge');
    const { url, opsUrl, stop } = await startEdge(site, () => readDeclarations(site));
    const stopping = untilStopped();
    print(`Edge ready at ${url}${opsUrl ? `\nOps: ${opsUrl}` : ''}`);
    await stopping;
    await stop();
  });
}

async function readDeclarations(site: SiteConfig): Promise<Declarations> {
  const { builtinDeclarations, readSiteDeclarations } = await import('@samovar/signatures');
  const { declarations, warnings } = await readSiteDeclarations(site, builtinDeclarations());
  for (const warning of warnings) printWarning(formatWarning(warning));
  return declarations;
}
