import { templateNameOf } from '@samovar/builder';
import type { Compilation, Finding } from '@samovar/publishing';
import type { Findings, Line } from '../views/code';
import { prose } from './pieces';
import { highlightedLines, underlined } from './source';

const LINES_AROUND = 2;
const MAX_SHOWN = 50;

export function findingsOf(
  all: readonly Finding[],
  sourceOf: (file: string) => string | undefined,
): Findings {
  const errors = all.filter(({ severity }) => severity === 'error');
  const warnings = all.filter(({ severity }) => severity !== 'error');
  const sources = new Map<string, Line[]>();

  const shown = [...errors, ...warnings].slice(0, MAX_SHOWN).map((finding) => {
    const { file, line, column, endLine, endColumn } = finding;
    if (!sources.has(file)) {
      const text = sourceOf(file);
      sources.set(file, text === undefined ? [] : highlightedLines(text));
    }
    const lines = sources.get(file)!;
    const end = endLine > line ? Infinity : Math.max(endColumn, column + 1);
    const above = lines
      .slice(Math.max(0, line - 1 - LINES_AROUND), line)
      .map((each) => (each.number === line ? underlined(each, column, end) : each));
    return { finding, message: prose(finding.message), above, below: lines.slice(line, line + LINES_AROUND) };
  });
  return { errors: errors.length, warnings: warnings.length, shown };
}

export function findingsOfCompile({ diagnostics, after }: Compilation): Findings {
  return findingsOf(diagnostics, (file) => after.templates.get(templateNameOf(file))?.text);
}
