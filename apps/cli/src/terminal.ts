import { styleText } from 'node:util';

export type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'green' | 'cyan';

/** Colour is used only on a terminal, and only if `NO_COLOR` and `TERM` allow it. */
export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && stream.hasColors();
}

export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return hasColour(stream) ? styleText(style, text, { validateStream: false }) : text;
}

/** A command's result goes to standard output; everything said about it goes to standard error. */
export function print(line = ''): void {
  process.stdout.write(`${line}\n`);
}

/** Suggests a `samovar` command, quoted so that it can be pasted into a shell. */
export function printCommand(...args: readonly string[]): void {
  const words = args.map((arg) => (/^[\w./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`));
  print(`\n  ${paint('bold', ['samovar', ...words].join(' '))}`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function printNote(line = ''): void {
  process.stderr.write(`${line}\n`);
}

export function printWarning(message: string): void {
  printNote(`${paint('yellow', 'warning:', process.stderr)} ${message}`);
}

export function printError(message: string): void {
  printNote(`${paint('red', 'error:', process.stderr)} ${message}`);
}

/** Prints rows in aligned columns, under a heading. One very long cell does not widen its column. */
export function printTable(heading: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = heading.map((title, column) =>
    rows.map((row) => row[column]?.length ?? 0).reduce((a, b) => (b > 48 ? a : Math.max(a, b)), title.length),
  );
  const align = (row: readonly string[]): string =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd();
  print(paint('bold', align(heading)));
  for (const row of rows) print(align(row));
}

/** Formats a count with its noun, such as `1 error` or `2 errors`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
