import { readSyntax } from '@samovar/compiler';
import { type FoldingRange, FoldingRangeKind } from 'vscode-languageserver';
import type { Template } from '../workspace/snapshot';
import { foldHtml } from './html';

/** Blocks, lists, comments and HTML elements. The line that closes a block stays in view. */
export function foldingRanges({ name, source }: Template): FoldingRange[] {
  const syntax = readSyntax(name, source.original);
  const lineAt = (offset: number): number => source.lineAt(offset) - 1;
  const ranges: FoldingRange[] = [];
  const open: number[] = [];
  for (const { kind, text, start } of syntax.tokens) {
    if (kind !== 'symbol') continue;
    if (text === '{' || text === '(') open.push(lineAt(start));
    else if ((text === '}' || text === ')') && open.length > 0)
      ranges.push({ startLine: open.pop()!, endLine: lineAt(start) - 1 });
  }
  for (const { start, end } of syntax.trivia)
    ranges.push({ startLine: lineAt(start), endLine: lineAt(end), kind: FoldingRangeKind.Comment });
  return [...ranges, ...foldHtml(syntax)]
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine);
}
