import { SamovarError, formatWarning } from '@samovar/common';
import { isUrl, listSettings, loadFile, valuesOf } from '@samovar/config';
import type { Command } from 'commander';
import { existsSync, statSync } from 'node:fs';
import { defineCommand, loadOptionsOf, setOption } from '../options';
import { openSite } from '../site';
import { print, printJson, printTable, printWarning } from '../terminal';

export function configCommand(): Command {
  return defineCommand('config', {
    details:
      'For a site: every setting and where it came from, with secrets masked. For a file: its own keys after substitution, unmasked.',
    examples: ['samovar config hello', 'samovar config hello/WEB-INF/teaservlet.xml --set env=prod --json'],
  })
    .argument('<site|file>', "a site's folder, or a configuration file")
    .addOption(setOption())
    .option('--json', 'print JSON')
    .action(async (target: string, { json }: { json?: boolean }, command: Command) => {
      if (!isUrl(target) && !existsSync(target)) {
        throw new SamovarError(`no such site or file: ${target} does not exist`, {
          remedy: "Name a site's folder, or a configuration file.",
        });
      }
      const isSite = !isUrl(target) && statSync(target).isDirectory();
      await (isSite ? showSite : showFile)(target, command, json === true);
    });
}

async function showSite(folder: string, command: Command, json: boolean): Promise<void> {
  const settings = listSettings(await openSite(folder, command));
  if (json) return printJson(Object.fromEntries(settings.map(({ key, ...setting }) => [key, setting])));
  printTable(
    ['KEY', 'VALUE', 'FROM'],
    settings.map(({ key, value, source }) => [key, onOneLine(value), source]),
  );
}

async function showFile(file: string, command: Command, json: boolean): Promise<void> {
  const { properties, warnings } = await loadFile(file, loadOptionsOf(command));
  for (const warning of warnings) printWarning(formatWarning(warning));
  if (json) return printJson(Object.fromEntries(valuesOf(properties)));
  for (const [key, { value }] of properties) print(`${onOneLine(key)} = ${onOneLine(value)}`);
}

/** Quotes text that is empty, has space at either end or holds a control character, which would be invisible. */
function onOneLine(text: string): string {
  return /^$|^\s|\s$|\p{Cc}/u.test(text) ? JSON.stringify(text) : text;
}
