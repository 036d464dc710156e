import { SamovarError } from '@samovar/common';
import type { Page } from '@samovar/host';
import type { Command } from 'commander';
import { Console } from 'node:console';
import { dataOption, defineSiteCommand } from '../options';
import { openSite } from '../site';
import { count, printNote, printWarning } from '../terminal';
import { terminalLog } from '../terminal-log';

export function renderCommand(): Command {
  return defineSiteCommand('render', {
    details:
      'Only the body goes to standard output, and warnings to standard error. The exit code is 1 if the status is 400 or more.',
    examples: ["samovar render hello '/?name=Ada'"],
  })
    .argument('<url>', 'a path, with any query')
    .addOption(dataOption())
    .action(async (folder: string, target: string, _options: unknown, command: Command) => {
      // What an application logs must not end up in the page.
      globalThis.console = new Console(process.stderr);
      const site = await openSite(folder, command);
      const { compile, printDiagnostics } = await import('../compiling.js');
      const { errorsBehind } = await import('@samovar/builder/errors-behind');
      const { Host } = await import('@samovar/host');
      const build = await compile(site);
      const url = toRequestTarget(target);

      const host = await Host.start({
        site,
        declarations: build.declarations,
        log: terminalLog(site.settings),
      });
      try {
        const wanted = host.templatesAt(url).find((name) => build.sources.templates.has(name));
        if (wanted !== undefined && build.failed.has(wanted)) {
          printDiagnostics(errorsBehind(wanted, build), build, process.stderr);
          throw new SamovarError(`the template ${wanted} does not compile`);
        }
        const warnings = build.diagnostics.filter(({ severity }) => severity === 'warning');
        printDiagnostics(warnings, build, process.stderr);
        if (!build.ok)
          printWarning(`errors leave out ${count(build.failed.size, 'template')}; see "samovar check"`);
        printPage(target, await host.load(build.release).fetch(url));
      } finally {
        await host.stop();
      }
    });
}

/** Returns what a browser would put in the request line: `http://a/thé#x` becomes `/th%C3%A9`. */
function toRequestTarget(target: string): string {
  const pathAndQuery = target.replace(/^(https?:\/\/[^/?#]*)?\/?/, '/').replace(/#.*/s, '');
  return pathAndQuery.replace(/[^!-~]+/g, encodeURIComponent);
}

function printPage(target: string, { status, headers, body, fault }: Page): void {
  if (!fault) process.stdout.write(body);
  if (status >= 400) throw new SamovarError(`${target} answered ${status}`);
  if (headers['location']) printNote(`${target} redirects to ${String(headers['location'])} (${status})`);
}
