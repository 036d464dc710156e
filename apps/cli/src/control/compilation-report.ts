import type { Change, Compilation } from '@samovar/control';
import { type Style, count, paint, print, printNote } from '../terminal';
import { duration, oneLine } from './format';

const MAX_CHANGES = 30;
const STYLES: Readonly<Record<string, Style>> = {
  added: 'green',
  modified: 'yellow',
  removed: 'red',
};

export function printCompilation({ release, diagnostics, templates, compiled, millis }: Compilation): void {
  for (const { file, line, column, severity, code, message, excerpt } of diagnostics) {
    const place = paint('bold', `${oneLine(file)}:${line}:${column}`, process.stderr);
    const label = paint(severity === 'error' ? 'red' : 'yellow', severity, process.stderr);
    const text = message
      .split('\n')
      .map((part) => part.replace(/\p{Cc}/gu, '\ufffd'))
      .join('\n');
    printNote(`${place}: ${label}: ${text} ${paint('dim', `[${code}]`, process.stderr)}`);
    printNote(excerpt && `${excerpt}\n`);
  }
  if (release) print(`Compiled ${compiled} of ${count(templates, 'template')} in ${duration(millis)}.`);
}

export function countErrors({ diagnostics }: Compilation): string {
  return count(diagnostics.filter(({ severity }) => severity === 'error').length, 'error');
}

export function printChanges(changes: readonly Change[], limit = MAX_CHANGES): void {
  for (const { status, path } of changes.slice(0, limit)) {
    print(`  ${paint(STYLES[status] ?? 'bold', status.padEnd('modified'.length))}  ${oneLine(path)}`);
  }
  if (changes.length > limit) print(`  and ${changes.length - limit} more`);
}
