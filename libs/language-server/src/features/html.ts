import type { TemplateSyntax } from '@samovar/compiler';
import { getLanguageService } from 'vscode-html-languageservice';
import type { CompletionList, FoldingRange, Hover, Position } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';

const service = getLanguageService();

export function completeHtml(syntax: TemplateSyntax, position: Position): CompletionList {
  const page = pageOf(syntax);
  return service.doComplete(page, position, service.parseHTMLDocument(page));
}

export function hoverHtml(syntax: TemplateSyntax, position: Position): Hover | null {
  const page = pageOf(syntax);
  return service.doHover(page, position, service.parseHTMLDocument(page));
}

export function foldHtml(syntax: TemplateSyntax): FoldingRange[] {
  return service.getFoldingRanges(pageOf(syntax));
}

/** The template's text with spaces in place of its code, so that positions are the same in both. */
function pageOf({ source, tokens }: TemplateSyntax): TextDocument {
  const { original } = source;
  const blank = (code: string): string => code.replace(/[^\r\n]/g, ' ');
  let page = '';
  for (const { start, end } of tokens.filter(({ kind }) => kind === 'text')) {
    const from = source.toOriginal(start);
    page += blank(original.slice(page.length, from)) + original.slice(from, source.toOriginal(end));
  }
  return TextDocument.create('', 'html', 0, page + blank(original.slice(page.length)));
}
