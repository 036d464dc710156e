import type { Analysis, SyntaxNode } from '@samovar/compiler';
import { type CompletionItem, CompletionItemKind as Kind } from 'vscode-languageserver';
import type { Snapshot } from '../../workspace/snapshot';
import { expectedFields, expectedTypes, isArgumentOf } from '../arguments';
import { describeType } from '../describe';

/** A text as a string of Tea. */
export function quoted(text: string, quote = "'"): string {
  return (
    quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n') + quote
  );
}

/** The texts that a string at the end of `path` may hold. */
export function stringItems(
  site: Snapshot,
  analysis: Analysis,
  path: readonly SyntaxNode[],
): CompletionItem[] {
  if (isArgumentOf(analysis, path, 'asset'))
    return [...site.checked.sources.assets.keys()].map((label) => ({ label, kind: Kind.File }));
  if (isArgumentOf(analysis, path, 'message')) {
    const { keys, files } = site.messages;
    const textOf = (key: string): string | undefined =>
      files.find(({ messages }) => messages.has(key))?.messages.get(key)?.text;
    return [...keys.keys()].map((label) => ({ label, kind: Kind.Text, detail: textOf(label) }));
  }
  const parent = path.at(-2);
  if (parent?.kind === 'map' && parent.elements.findIndex((each) => each === path.at(-1)) % 2 === 0)
    return keyItems(site, analysis, path.slice(0, -1));
  const literals = new Set(expectedTypes(analysis, path).flatMap((type) => analysis.literalsOf(type)));
  return [...literals]
    .filter((label) => typeof label === 'string')
    .map((label) => ({ label, kind: Kind.EnumMember }));
}

/** The keys for the map at the end of `path`: a message's arguments, or an interface's properties. */
function keyItems(site: Snapshot, analysis: Analysis, path: readonly SyntaxNode[]): CompletionItem[] {
  const call = path.at(-2);
  const key =
    call?.kind === 'function' && isArgumentOf(analysis, path, 'message', 1) ? call.args.values[0] : undefined;
  if (key?.kind === 'string')
    return [...(site.messages.keys.get(key.text)?.keys() ?? [])].map((label) => ({
      label,
      kind: Kind.Field,
    }));
  return [...new Map(expectedFields(analysis, path))].map(([label, { returns }]) => ({
    label,
    kind: Kind.Field,
    detail: describeType(returns),
  }));
}
