import { templateFile } from '@samovar/runtime';
import { type Diagnostic, Reporter } from '../diagnostics/diagnostic';
import { SourceText } from '../diagnostics/source-text';
import type { Scanned } from '../scan/scanner';
import { parse } from './parser';
import type { Template } from './syntax';

/**
 * All of a template as it is written, for tools. Spans are offsets into `source.text`, and whatever lies in no
 * token and in no trivia is white space.
 */
export interface TemplateSyntax extends Scanned {
  readonly source: SourceText;
  readonly tree: Template;
  /** The syntax errors. A tolerant parse leaves out those that it has made up for. */
  readonly diagnostics: readonly Diagnostic[];
}

/** With `tolerant`, half-written code such as `if (story.` keeps its place in the tree. */
export function readSyntax(name: string, text: string, { tolerant = false } = {}): TemplateSyntax {
  const source = new SourceText(text);
  const reporter = new Reporter(templateFile(name), source);
  return { source, ...parse(name, reporter, tolerant), diagnostics: reporter.inSourceOrder() };
}
