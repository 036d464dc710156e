import {
  type Span,
  type SyntaxNode,
  type TemplateSyntax,
  type Token,
  pathAt,
  readSyntax,
  type syntax,
} from '@samovar/compiler';
import { simpleName } from '@samovar/runtime';
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type Position,
} from 'vscode-languageserver';
import { offsetOf, rangeOf } from '../../positions';
import type { Snapshot, Template } from '../../workspace/snapshot';
import { completeHtml } from '../html';
import { best } from '../matching';
import { memberItems, parameterItems, templateItems, typeItems, valueItems } from './names';
import { quoted, stringItems } from './strings';

/** It is put in at the cursor, so that the parser finds a name there even after `story.` or `story.in`. */
const PLACEHOLDER = '_';
/** A longer list is cut to the best matches, and the editor asks again as the user types on. */
const MAX_ITEMS = 500;

/** What may be written from `start` up to the cursor. */
interface Offer {
  readonly start: number;
  readonly items: readonly CompletionItem[];
}

export function complete({ name, source, site }: Template, position: Position): CompletionList | null {
  const offset = offsetOf(source, position);
  const insert = (text: string): string => source.text.slice(0, offset) + text + source.text.slice(offset);
  const marked = readSyntax(name, insert(PLACEHOLDER), { tolerant: true });
  const token = marked.tokens.find(({ start, end }) => start <= offset && offset < end);
  if (!token) return null;
  if (token.kind === 'text') return completeHtml(readSyntax(name, source.original), position);

  // An invalid token that begins with a quote is a string that is not closed yet.
  const quote = token.kind === 'invalid' ? /^['"]/.exec(token.text)?.[0] : '';
  if (quote === undefined) return null;
  const offer = marked.tree.header
    ? site && offerAt(site, name, insert(PLACEHOLDER + quote), token, offset)
    : declarationOffer(name, marked, token);
  if (!offer) return null;

  const { start, items } = offer;
  const range = rangeOf(source, { start, end: offset });
  const isIncomplete = items.length > MAX_ITEMS;
  const shown = isIncomplete
    ? best(items, ({ label }) => label, source.text.slice(start, offset), MAX_ITEMS)
    : items;
  return {
    isIncomplete,
    items: shown.map(({ insertText, ...item }) => ({
      ...item,
      textEdit: { range, newText: insertText ?? item.label },
    })),
  };
}

function declarationOffer(name: string, { tokens }: TemplateSyntax, token: Token): Offer | undefined {
  if (tokens.some(({ kind, text }) => kind === 'keyword' && text === 'template')) return undefined;
  return {
    start: token.start,
    items: [{ label: `template ${simpleName(name)}()`, kind: CompletionItemKind.Keyword }],
  };
}

function offerAt(
  site: Snapshot,
  name: string,
  text: string,
  { start }: Token,
  offset: number,
): Offer | undefined {
  const analysis = site.analyse(name, text);
  const { tree } = analysis.syntax;
  const path = pathAt(tree, offset);
  const node = path.at(-1);
  const isAt = (span: Span | null): boolean => span !== null && span.start <= offset && offset < span.end;

  const type = typesIn(node, tree).find((each) => isAt(each.name));
  if (type) return { start: type.name.start, items: typeItems(analysis) };
  switch (node?.kind) {
    case 'string': {
      const escape = (item: CompletionItem): CompletionItem => ({
        ...item,
        insertText: quoted(item.label, text[start]).slice(1, -1),
      });
      return { start: start + 1, items: stringItems(site, analysis, path).map(escape) };
    }
    case 'member':
      return isAt(node.name) ? { start, items: memberItems(analysis.membersAt(node)) } : undefined;
    case 'call':
      if (isAt(node.name)) return { start: node.name.start, items: templateItems(analysis) };
      return node.args.items.some((item) => isAt(item.name))
        ? { start, items: parameterItems(analysis, node, offset) }
        : undefined;
    case 'variable':
    case 'function':
    case 'assign':
      if (node.kind !== 'variable' && !isAt(node.name)) return undefined;
      return { start, items: valueItems(site, analysis, path) };
    default:
      return undefined;
  }
}

/** The types that are written in a node itself or, outside every node, in the header. */
function typesIn(node: SyntaxNode | undefined, { header }: syntax.Template): syntax.TypeName[] {
  const withArguments = (type: syntax.TypeName | null | undefined): syntax.TypeName[] =>
    type ? [type, ...type.args.flatMap(withArguments)] : [];
  if (!node) return header?.parameters.flatMap(({ type }) => withArguments(type)) ?? [];
  return ['type' in node ? node.type : null, node.kind === 'foreach' ? node.key?.type : null].flatMap(
    withArguments,
  );
}
