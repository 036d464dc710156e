import { formatWarning } from '@samovar/common';
import { type SiteConfig, configWithoutSite } from '@samovar/config';
import type { LocalCode } from '@samovar/edge';
import type { Command } from 'commander';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { KeyOption, addServerOptions, defineCommand, loadOptionsOf, setOption } from '../options';
import { untilStopped } from '../signals';
import { openSite, requireSetting } from '../site';
import { print, printWarning } from '../terminal';

export function edgeCommand(): Command {
  const definition = defineCommand('edge', {
    details:
      "It reads the site's configuration and applications, and never its templates. With --allow-applications it " +
      'takes those from a release that carries them, and needs no site.',
    examples: [
      'samovar edge hello --redis redis://127.0.0.1:6379 --public-key keys/public.pem',
      'samovar edge hello --redis redis://127.0.0.1:6379 --public-key keys/public.pem --workers 4 --data edge-data',
      'samovar edge --allow-applications --redis redis://127.0.0.1:6379 --public-key keys/public.pem',
    ],
  })
    .argument('[site]', "the site's folder")
    .addOption(setOption())
    .addOption(new KeyOption('--redis <url>', 'cluster.redis.url', "the cluster's Redis"))
    .addOption(
      new KeyOption('--public-key <file>', 'cluster.publicKeys', 'a key to trust; repeatable').repeatable(),
    )
    .addOption(new KeyOption('--workers <number>', 'edge.workers', 'how many processes serve pages'))
    .addOption(
      new KeyOption('--allow-applications', 'edge.allowApplications', 'run the code that a release carries'),
    );

  return addServerOptions(definition).action(
    async (folder: string | undefined, _options: unknown, command: Command) => {
      const site =
        folder === undefined ? configWithoutSite(loadOptionsOf(command)) : await openSite(folder, command);
      if (folder === undefined && !site.settings['edge.allowApplications'])
        command.error(
          "error: missing required argument 'site', which only --allow-applications makes needless",
        );
      requireSetting(site.settings, 'cluster.redis.url', command);
      requireSetting(site.settings, 'cluster.publicKeys', command);

      const { startEdge } = await import('@samovar/edge');
      const { url, opsUrl, stop } = await startEdge(site, () => readCode(folder === undefined ? null : site));
      const stopping = untilStopped();
      print(`Edge ready at ${url}${opsUrl ? `\nOps: ${opsUrl}` : ''}`);
      await stopping;
      await stop();
    },
  );
}

async function readCode(site: SiteConfig | null): Promise<LocalCode> {
  const { builtinDeclarations, readSiteDeclarations } = await import('@samovar/signatures');
  const builtins = builtinDeclarations();
  if (!site) return { builtins, site: null };
  const { declarations, warnings, files } = await readSiteDeclarations(site, builtins);
  for (const warning of warnings) printWarning(formatWarning(warning));
  const hash = createHash('sha256');
  for (const file of files.toSorted()) hash.update(readFileSync(file));
  return { builtins, site: { declarations, hash: hash.digest('hex') } };
}
