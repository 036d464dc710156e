import { formatTemplate } from '@samovar/compiler';
import type { TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Template } from '../workspace/snapshot';

/** A template with a syntax error is left alone, and its diagnostics say why. */
export function format({ name, source: { original } }: Template): TextEdit[] {
  const { text } = formatTemplate(name, original);
  if (text === null || text === original) return [];
  const end = TextDocument.create('', 'tea', 0, original).positionAt(original.length);
  return [{ range: { start: { line: 0, character: 0 }, end }, newText: text }];
}
