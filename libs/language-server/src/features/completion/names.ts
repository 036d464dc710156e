import {
  type Analysis,
  KEYWORDS,
  type MemberList,
  type Operation,
  type SyntaxNode,
  isName,
  type syntax,
} from '@samovar/compiler';
import { BLOCK_TYPE, simpleName } from '@samovar/runtime';
import { type CompletionItem, CompletionItemKind as Kind, CompletionItemTag } from 'vscode-languageserver';
import type { Snapshot } from '../../workspace/snapshot';
import { describeType, markdown, memberDoc, operationShape, templateShape, textOf } from '../describe';
import { quoted, stringItems } from './strings';

const HEADER_KEYWORDS = ['import', 'template'];

/** Lists each group before the next, whatever their names. */
function inOrder(...groups: readonly (readonly CompletionItem[])[]): CompletionItem[] {
  return groups.flatMap((items, rank) =>
    items.map((item) => ({ ...item, sortText: `${rank}${item.label}` })),
  );
}

function operationItem(
  label: string,
  { declaration }: Operation,
  kind: Kind,
  detail: string,
): CompletionItem {
  const tags: CompletionItemTag[] | undefined =
    declaration.deprecated === undefined ? undefined : [CompletionItemTag.Deprecated];
  return { label, kind, detail, documentation: markdown(memberDoc(declaration)), tags };
}

function callableItems(
  callables: Iterable<readonly [string, readonly Operation[]]>,
  kind: Kind,
): CompletionItem[] {
  return [...callables].map(([name, [first, ...others]]) => {
    const more = others.length > 0 ? ` (+${others.length})` : '';
    return operationItem(name, first!, kind, textOf(operationShape(name, first!)) + more);
  });
}

export function memberItems({ properties, methods, constants, hasLength }: MemberList): CompletionItem[] {
  // `x.getTitle()` reads the field `title` too, but would double the list.
  const declared = [...methods].filter(([, overloads]) => overloads.some(({ isField }) => !isField));
  return inOrder(
    [
      ...constants.map((label) => ({ label, kind: Kind.EnumMember })),
      ...(hasLength ? [{ label: 'length', kind: Kind.Property, detail: 'int' }] : []),
      ...[...properties].map(([name, each]) =>
        operationItem(name, each, Kind.Property, describeType(each.returns)),
      ),
    ],
    callableItems(declared, Kind.Method),
  ).filter(({ label }) => isName(label));
}

export function typeItems(analysis: Analysis): CompletionItem[] {
  const names = new Set([...analysis.typeNames(), simpleName(BLOCK_TYPE.name)]);
  return [...names]
    .filter((name) => name.split('.').every(isName))
    .map((label) => ({ label, kind: Kind.Class }));
}

export function templateItems(analysis: Analysis): CompletionItem[] {
  return [...new Set(analysis.callableNames())].map((label) => ({
    label,
    kind: Kind.Module,
    // Of thousands of templates, only those that are shown are described.
    get detail(): string | undefined {
      const callee = analysis.callee(label);
      return callee && textOf(templateShape(callee.name, callee.signature));
    },
  }));
}

/** The parameters of a callee that have no argument yet, for the argument at `offset`. */
export function parameterItems(
  analysis: Analysis,
  { name, args }: syntax.TemplateCall,
  offset: number,
): CompletionItem[] {
  const unnamed = args.items.filter((item) => !item.name && item.value.end <= offset).length;
  return (analysis.callee(name.text)?.signature.parameters ?? [])
    .slice(unnamed)
    .filter((parameter) => !args.items.some((item) => item.name?.text === parameter.name))
    .map(({ name: label, type }) => ({ label, kind: Kind.Field, detail: describeType(type) }));
}

/** All that can begin a value or a statement at the end of `path`. */
export function valueItems(
  site: Snapshot,
  analysis: Analysis,
  path: readonly SyntaxNode[],
): CompletionItem[] {
  const { functions, applications } = analysis.environment;
  const [node, parent] = [path.at(-1)!, path.at(-2)];
  const mayBeLabel =
    parent?.kind === 'call' && parent.args.items.some(({ name, value }) => !name && value === node);
  const labels = mayBeLabel ? parameterItems(analysis, parent, node.start) : [];
  return inOrder(
    stringItems(site, analysis, path).map((item) => ({
      ...item,
      label: quoted(item.label),
      filterText: item.label,
    })),
    labels.map((item) => ({ ...item, label: `${item.label}:`, insertText: `${item.label}: ` })),
    [...analysis.variablesAt(path)].map(([label, { type }]) => ({
      label,
      kind: Kind.Variable,
      detail: describeType(type),
    })),
    callableItems(functions, Kind.Function),
    [...KEYWORDS]
      .filter((word) => !HEADER_KEYWORDS.includes(word))
      .map((label) => ({ label, kind: Kind.Keyword })),
    [...applications.keys()].map((label) => ({ label, kind: Kind.Module })),
    typeItems(analysis).filter(({ label }) => /^\p{Lu}[^.]*$/u.test(label)),
  );
}
