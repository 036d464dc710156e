import { SamovarError } from '@samovar/common';
import type { Command } from 'commander';
import path from 'node:path';
import { KeyOption, dataOption, defineSiteCommand } from '../options';
import { openSite } from '../site';
import { print, printCommand } from '../terminal';

export function buildCommand(): Command {
  return defineSiteCommand('build', {
    details:
      'The file holds the templates and static files. With release.applications=true it also holds the applications and the configuration.',
    examples: ['samovar build hello --out hello.release', 'samovar serve hello --release hello.release'],
  })
    .addOption(new KeyOption('-o, --out <file>', 'build.out', 'the file to write; by default SITE.release'))
    .addOption(new KeyOption('--key <file>', 'cluster.privateKey', 'sign the release with this private key'))
    .addOption(dataOption())
    .action(async (folder: string, _options: unknown, command: Command) => {
      const site = await openSite(folder, command, { isBuildOnly: true });
      const keyFile = site.settings['cluster.privateKey'];
      const key = keyFile ? await (await import('@samovar/release')).readSigningKey(keyFile) : undefined;

      const { compile, printDiagnostics, summarise } = await import('../compiling.js');
      const { commitOf } = await import('@samovar/builder');
      const [commit, build] = await Promise.all([commitOf(site), compile(site, { isForEdges: true })]);
      printDiagnostics(build.diagnostics, build, process.stderr);
      if (!build.ok) throw new SamovarError(`nothing was written: ${summarise(build)}`);

      const { encodeReleaseFile, writeDurably } = await import('@samovar/release');
      const file = site.settings['build.out'] ?? `${path.basename(site.root)}.release`;
      await writeDurably(file, encodeReleaseFile(build.release, key, commit));
      print(
        `Wrote ${key ? 'signed ' : ''}release ${build.release.id} to ${file} (${summarise(build)}). Serve it with:`,
      );
      printCommand('serve', folder, '--release', file);
    });
}
