import { type Span, readSyntax, type syntax, walk } from '@samovar/compiler';
import { type DocumentSymbol, type SymbolInformation, SymbolKind } from 'vscode-languageserver';
import { rangeAt, rangeOf } from '../positions';
import type { Snapshot, Template } from '../workspace/snapshot';
import { best } from './matching';

const MAX_WORKSPACE_SYMBOLS = 200;

/** The template, with its parameters and the first assignment of each variable. */
export function documentSymbols({ name, source }: Template): DocumentSymbol[] {
  const { tree } = readSyntax(name, source.original, { tolerant: true });
  if (!tree.header?.name.text) return [];
  const symbol = (name: syntax.Name, kind: SymbolKind, whole: Span, type?: Span | null): DocumentSymbol => ({
    name: name.text,
    detail: type ? source.text.slice(type.start, type.end) : undefined,
    kind,
    range: rangeOf(source, whole),
    selectionRange: rangeOf(source, name),
  });

  const children = new Map<string, DocumentSymbol>();
  const add = ({ name, type }: syntax.LoopVariable, kind: SymbolKind, whole: Span = name): void => {
    if (name.text && !children.has(name.text)) children.set(name.text, symbol(name, kind, whole, type));
  };
  for (const parameter of tree.header.parameters) add(parameter, SymbolKind.Field);
  walk(tree, (node) => {
    if (node.kind === 'foreach' && node.key) add(node.key, SymbolKind.Variable, node);
    if (node.kind === 'assign' || node.kind === 'foreach') add(node, SymbolKind.Variable, node);
  });
  const template = symbol(tree.header.name, SymbolKind.Function, { start: 0, end: source.text.length });
  return [{ ...template, children: [...children.values()] }];
}

/** The templates of the sites that are open. */
export function workspaceSymbols(sites: readonly Snapshot[], query: string): SymbolInformation[] {
  const all = sites.flatMap((site) => [...site.checked.templates.keys()].map((name) => ({ site, name })));
  return best(all, ({ name }) => name, query, MAX_WORKSPACE_SYMBOLS).flatMap(({ site, name }) => {
    const uri = site.uriOf(name);
    return uri === undefined
      ? []
      : { name, kind: SymbolKind.Function, location: { uri, range: rangeAt({}) } };
  });
}
