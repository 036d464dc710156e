import type { PathReport } from './compare-site';
import { sharedLength } from './text-differences';

const MAX_LINES_SHOWN = 5;
const CONTEXT = 40;
const WIDTH = 110;

type Paint = (style: 'bold' | 'red' | 'green', text: string) => string;

/** The lines that describe how the answers for one path differ. `-` is the other server's, and `+` the site's. */
export function formatReport({ path, findings, text, omitted }: PathReport, paint: Paint): string[] {
  const lines = [paint('bold', path), ...findings.map((finding) => `  ${visible(finding)}`)];
  for (const { line, theirs, ours, origins } of text) {
    lines.push(`  line ${line}${origins.length > 0 ? `, written by ${origins.join(', ')}` : ''}`);
    lines.push(...excerpts(theirs, ours).map((each) => paint('red', `    - ${each}`)));
    lines.push(...excerpts(ours, theirs).map((each) => paint('green', `    + ${each}`)));
  }
  return omitted > 0 ? [...lines, `  and ${omitted} more`] : lines;
}

/** The first few lines. A long one is cut to the place where it leaves its counterpart. */
function excerpts(lines: readonly string[], others: readonly string[]): string[] {
  const shown = lines.slice(0, MAX_LINES_SHOWN).map((line, index) => {
    const other = others[index] ?? '';
    const start =
      Math.max(line.length, other.length) > WIDTH ? Math.max(0, sharedLength(line, other) - CONTEXT) : 0;
    // The end of a line is shown only where it is the difference.
    const whole = line.trimEnd() === other.trimEnd() ? line : line.replace(/\n$/, '');
    const part = visible(whole.slice(start, start + WIDTH));
    return `${start > 0 ? '…' : ''}${part}${whole.length > start + WIDTH ? '…' : ''}`;
  });
  return lines.length > shown.length ? [...shown, `… and ${lines.length - shown.length} more lines`] : shown;
}

/** Writes out the characters that cannot be seen, or that a terminal would obey. */
function visible(text: string): string {
  return text.replace(/[\p{Cc}\u00a0\u202f\ufeff]/gu, (character) => {
    const escaped = JSON.stringify(character).slice(1, -1);
    return escaped === character ? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}` : escaped;
  });
}
