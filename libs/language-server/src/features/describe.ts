import { type Operation, type Type, readSyntax } from '@samovar/compiler';
import { type Member, type TemplateSignature, type TypeDeclaration, typeText } from '@samovar/runtime';
import { type MarkupContent, MarkupKind } from 'vscode-languageserver';
import type { Snapshot } from '../workspace/snapshot';

const MAX_LITERALS_SHOWN = 8;

/** A declaration as it is shown, in parts, so that signature help can point at a parameter. */
export interface Shape {
  readonly before: string;
  readonly parameters: readonly string[];
  readonly after: string;
}

export function textOf({ before, parameters, after }: Shape): string {
  return before + parameters.join(', ') + after;
}

/** A Tea type, with what TypeScript knows beyond it: `'draft' | 'live' | null`. */
export function describeType(type: Type): string {
  if (type.kind === 'unknown' || type.kind === 'null') return type.kind;
  const { literals = [], cases, nullable } = type.refinement ?? {};
  const isListed =
    typeText(type) === 'String' && literals.length > 0 && literals.length <= MAX_LITERALS_SHOWN;
  const isVague = typeText(type) === 'Object' && cases?.length;
  const members = isListed
    ? literals.map((literal) => `'${literal}'`)
    : (isVague ? cases : [type]).map((each) => typeText(each));
  return [...members, ...(nullable ? ['null'] : [])].join(' | ');
}

export function operationShape(name: string, operation: Operation, returns: Type = operation.returns): Shape {
  const { parameters, varargs, block } = operation;
  return {
    before: `${describeType(returns)} ${name}(`,
    parameters: parameters.map(
      ({ type, name }, i) =>
        `${describeType(type)}${varargs && i === parameters.length - 1 ? '...' : ''} ${name}`,
    ),
    after: block ? ') { ... }' : ')',
  };
}

export function templateShape(name: string, { parameters, block }: TemplateSignature): Shape {
  return {
    before: `template ${name}(`,
    parameters: parameters.map(
      ({ type, name, hasDefault }) => `${describeType(type)} ${name}${hasDefault ? ' = ...' : ''}`,
    ),
    after: block ? ') { ... }' : ')',
  };
}

export function memberDoc({ doc, deprecated }: Member): string | undefined {
  return deprecated === undefined ? doc : `**Deprecated.** ${deprecated}\n\n${doc ?? ''}`.trim();
}

/** The comments that stand before a template's declaration. */
export function templateDoc(site: Snapshot, name: string): string {
  const { tree, trivia, source } = readSyntax(name, site.sourceOf(name).text);
  return trivia
    .filter(({ kind, end }) => kind === 'comment' && end <= (tree.header?.start ?? 0))
    .map(({ start, end }) =>
      source.text.slice(start, end).replace(/^\/[/*]\** ?|\*\/$|^[ \t]*\*(?!\/) ?/gm, ''),
    )
    .join('\n')
    .trim();
}

/** The class, interface, enum or alias that a template has named as `written`. */
export function declarationOf(
  { builder: { declarations } }: Snapshot,
  written: string,
  type: Type,
): Pick<TypeDeclaration, 'name' | 'doc' | 'location'> | undefined {
  const isWritten = ({ name }: { name: string }): boolean => `.${name}`.endsWith(`.${written}`);
  const declared = declarations.types.find(({ name }) => type.kind === 'class' && name === type.name);
  return declared && isWritten(declared) ? declared : (declarations.aliases?.find(isWritten) ?? declared);
}

export function markdown(...paragraphs: readonly (string | undefined)[]): MarkupContent | undefined {
  const value = paragraphs.filter(Boolean).join('\n\n');
  return value ? { kind: MarkupKind.Markdown, value } : undefined;
}

export function codeBlock(text: string): string {
  return `\`\`\`tea\n${text}\n\`\`\``;
}
