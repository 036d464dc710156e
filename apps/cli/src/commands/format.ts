import type { Command } from 'commander';
import { explain } from '../failures';
import { defineCommand, loadOptionsOf, setOption } from '../options';
import { count, hasColour, print, printError, printNote, printWarning } from '../terminal';

export function formatCommand(): Command {
  return defineCommand('format', {
    details: 'No page changes. A file with a syntax error is reported and left alone.',
    examples: ['samovar format hello', 'samovar format --check'],
  })
    .argument('[path...]', 'templates, or folders to search for them; by default the working folder')
    .option('--check', 'write nothing, and fail if any file would change')
    .addOption(setOption())
    .action((paths: string[], { check }: { check?: boolean }, command: Command) =>
      format(paths.length > 0 ? paths : ['.'], check === true, command),
    );
}

async function format(paths: readonly string[], isCheck: boolean, command: Command): Promise<void> {
  const { findTemplates, formatFile } = await import('@samovar/builder');
  const { formatDiagnostic } = await import('@samovar/compiler');
  const files = findTemplates(paths);
  if (files.length === 0) return printWarning(`found no .tea files in ${paths.join(', ')}`);

  const total = { changed: 0, unchanged: 0, broken: 0 };
  for (const file of files) {
    try {
      const result = await formatFile(file, loadOptionsOf(command));
      if (result.kind === 'changed') {
        if (!isCheck) await result.save();
        print(file);
      } else if (result.kind === 'broken') {
        const colour = hasColour(process.stderr);
        for (const each of result.diagnostics) printNote(formatDiagnostic(each, result.source, { colour }));
      }
      total[result.kind]++;
    } catch (error) {
      printError(explain(error));
      total.broken++;
    }
  }

  const changed = `${total.changed} ${isCheck ? 'to format' : 'formatted'}`;
  const broken = total.broken > 0 ? `, ${total.broken} left alone because of errors` : '';
  printNote(`${count(files.length, 'template')}: ${changed}${broken}.`);
  if (total.broken > 0 || (isCheck && total.changed > 0)) process.exitCode = 1;
}
