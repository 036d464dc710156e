import { SamovarError, messageOf } from '@samovar/common';
import type { Command } from 'commander';
import { Console } from 'node:console';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { KeyOption, dataOption, defineSiteCommand } from '../options';
import { openSite, requireSetting } from '../site';
import { count, paint, print, printNote, printWarning } from '../terminal';
import { terminalLog } from '../terminal-log';

export function compareCommand(): Command {
  return defineSiteCommand('compare', {
    details: 'It runs the site itself, and asks both with GET only. The exit code is 1 if any page differs.',
    examples: ['samovar compare hello --with http://localhost:8080 --paths access.log'],
  })
    .addOption(new KeyOption('--with <url>', 'compare.with', 'the other server'))
    .addOption(
      new KeyOption(
        '--paths <file>',
        'compare.paths',
        'a path a line, or an access log; else standard input',
      ),
    )
    .addOption(new KeyOption('--ignore <regex>', 'compare.ignore', 'text that may differ'))
    .addOption(dataOption())
    .action(async (folder: string, _options: unknown, command: Command) => {
      // What an application logs must not end up in the report.
      globalThis.console = new Console(process.stderr);
      const site = await openSite(folder, command);
      const { 'compare.paths': file, 'compare.ignore': ignore } = site.settings;
      const other = new URL(requireSetting(site.settings, 'compare.with', command));
      if (process.stdin.isTTY) requireSetting(site.settings, 'compare.paths', command);
      const paths = await pathsIn(file);

      const { compile } = await import('../compiling.js');
      const { compareSite, formatReport } = await import('@samovar/compare');
      const build = await compile(site);
      if (!build.ok)
        printWarning(`errors leave out ${count(build.failed.size, 'template')}; see "samovar check"`);
      const ignored = ignore === undefined ? undefined : new RegExp(ignore, 'g');
      const log = terminalLog(site.settings);
      let differing = 0;
      for await (const report of compareSite({ site, build, other, paths, ignored, log })) {
        print(`${formatReport(report, paint).join('\n')}\n`);
        differing++;
      }
      print(
        paint(
          differing > 0 ? 'red' : 'green',
          `${count(paths.length, 'path')} compared, ${differing} different`,
        ),
      );
      if (differing > 0) process.exitCode = 1;
    });
}

async function pathsIn(file: string | undefined): Promise<readonly string[]> {
  const { readPaths } = await import('@samovar/compare');
  const source = file ?? 'standard input';
  const input = file === undefined ? process.stdin : createReadStream(file);
  const { paths, skipped } = await readPaths(createInterface({ input })).catch((cause: unknown) => {
    throw new SamovarError(`cannot read ${source}: ${messageOf(cause)}`, { cause });
  });
  if (paths.length === 0) {
    throw new SamovarError(`found no paths in ${source}`, {
      remedy: 'Give --paths a file with a path such as /news?id=1 on each line, or an access log.',
    });
  }
  if (skipped > 0)
    printNote(`Skipped ${count(skipped, 'line')} with no path, or with another method than GET.`);
  return paths;
}
