import { SamovarError } from '@samovar/common';
import type { Command } from 'commander';
import path from 'node:path';
import { dataOption, defineSiteCommand } from '../options';
import { openSite } from '../site';
import { paint, print, printJson, printWarning } from '../terminal';

export function checkCommand(): Command {
  return defineSiteCommand('check', {
    details: 'No application is started. The exit code is 1 if there are errors.',
    examples: ['samovar check hello', 'samovar check hello --json'],
  })
    .option('--json', 'print an array of {file, line, column, severity, code, message}')
    .addOption(dataOption())
    .action(async (folder: string, { json }: { json?: boolean }, command: Command) => {
      try {
        await check(folder, command, json === true);
      } catch (error) {
        // An editor that reads the JSON can show an error in a configuration file or an application too.
        if (json && error instanceof SamovarError) printAsDiagnostic(error, folder);
        throw error;
      }
    });
}

async function check(folder: string, command: Command, json: boolean): Promise<void> {
  const site = await openSite(folder, command, { isBuildOnly: true });
  const { compile, printDiagnostics, summarise } = await import('../compiling.js');
  const build = await compile(site, { isForEdges: true });
  if (build.sources.templates.size === 0) printWarning(`found no .tea files in ${folder}`);

  if (json) {
    printJson(
      build.diagnostics.map(({ file, line, column, severity, code, message }) => ({
        file,
        line,
        column,
        severity,
        code,
        message,
      })),
    );
  } else {
    printDiagnostics(build.diagnostics, build, process.stdout);
    print(paint(build.ok ? 'green' : 'red', summarise(build)));
  }
  if (!build.ok) process.exitCode = 1;
}

function printAsDiagnostic({ place, problem, remedy }: SamovarError, folder: string): void {
  if (place?.line === undefined) return;
  const { line, column = 1 } = place;
  const file = path.isAbsolute(place.file) ? path.relative(folder, place.file) : place.file;
  const { message } = new SamovarError(problem, { remedy });
  printJson([{ file, line, column, severity: 'error', code: 'configuration', message }]);
}
