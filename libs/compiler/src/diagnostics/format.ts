import type { Diagnostic } from './diagnostic';
import { SourceText } from './source-text';

const WIDEST_EXCERPT = 140;
const LEAD_IN = 50;
const COLOURS = { error: 31, warning: 33, bold: 1, dim: 2 };

/** A diagnostic for a terminal or a `<pre>`, with its span underlined if the source is given. */
export function formatDiagnostic(
  diagnostic: Diagnostic,
  source?: string,
  { colour = false }: { readonly colour?: boolean } = {},
): string {
  const paint = (style: keyof typeof COLOURS, text: string): string =>
    colour ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text;
  const { file, line, column, endLine, endColumn, severity, code, message } = diagnostic;
  const heading = `${paint('bold', `${file}:${line}:${column}`)}: ${paint(severity, severity)}: ${printable(message)} ${paint('dim', `[${code}]`)}`;
  const text = source === undefined ? undefined : new SourceText(source).lineText(line);
  if (text === undefined) return heading;

  const from = text.length > WIDEST_EXCERPT ? Math.max(0, column - 1 - LEAD_IN) : 0;
  const excerpt = printable(text.slice(from, from + WIDEST_EXCERPT));
  const indent = excerpt.slice(0, column - 1 - from).replace(/[^\t]/g, ' ');
  const width = Math.min(endLine === line ? endColumn - column : Infinity, excerpt.length - indent.length);
  const number = String(line);
  return [
    heading,
    `${paint('dim', ` ${number} |`)} ${excerpt}`,
    `${paint('dim', ` ${' '.repeat(number.length)} |`)} ${indent}${paint(severity, '^'.repeat(Math.max(1, width)))}`,
  ].join('\n');
}

/** A source must not be able to send control sequences to the terminal. */
function printable(text: string): string {
  return text.replace(/(?![\t\n])\p{Cc}/gu, '\ufffd');
}
