import type { Command } from 'commander';
import { statSync } from 'node:fs';
import path from 'node:path';
import { addControlOptions } from '../control/server-options';
import { KeyOption, addServerOptions, defineSiteCommand } from '../options';
import { addressesOf, runUntilStopped } from '../running';
import { openSite } from '../site';

export function serveCommand(): Command {
  const help = {
    details: 'Templates with errors are reported and left out, and the rest are served.',
    examples: ['samovar serve hello --watch', 'samovar serve hello --release hello.release --port 3000'],
  };
  const definition = defineSiteCommand('serve', help, "the site's folder, or a built release in that folder")
    .addOption(
      new KeyOption('--watch', 'serve.watch', 'reload on every change, and show errors in the browser'),
    )
    .addOption(new KeyOption('--release <file>', 'serve.release', 'serve a file from "samovar build"'))
    .addOption(
      new KeyOption(
        '--public-key <file>',
        'cluster.publicKeys',
        'that file must be signed with this key',
      ).repeatable(),
    );
  return addControlOptions(addServerOptions(definition), { isOptional: true }).action(
    async (given: string, { release }: { release?: string }, command: Command) => {
      const isRelease = release === undefined && statSync(given, { throwIfNoEntry: false })?.isFile();
      if (isRelease) command.setOptionValue('release', given);
      const site = await openSite(isRelease ? path.dirname(given) : given, command);
      const { openServe } = await import('@samovar/staging');
      await runUntilStopped(
        () => openServe(site),
        (server) => addressesOf(`Serving ${given}`, server),
      );
    },
  );
}
