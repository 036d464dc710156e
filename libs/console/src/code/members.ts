import type { Callable, Property } from '@samovar/runtime';
import type { ShownMember } from '../views/code';
import { plain, prose } from './pieces';
import { signaturePieces, typePieces } from './signatures';

export function overloadsOf(callables: readonly Callable[]): Callable[][] {
  const groups = new Map<string, Callable[]>();
  for (const callable of callables.toSorted((a, b) => a.name.localeCompare(b.name))) {
    const key = JSON.stringify([callable.name, callable.doc, callable.deprecated]);
    groups.set(key, [...(groups.get(key) ?? []), callable]);
  }
  return [...groups.values()];
}

export function showCallable(overloads: readonly Callable[], variables?: readonly string[]): ShownMember {
  const { doc, deprecated = null } = overloads[0]!;
  const documented = overloads.flatMap(({ parameters }) => parameters).filter((parameter) => parameter.doc);
  const notes = new Map(documented.map(({ name, doc }) => [name, { name, doc: prose(doc) }]));
  const signatures = overloads.map((overload) => signaturePieces(overload, variables));
  return { signatures, doc: prose(doc), parameters: [...notes.values()], deprecated };
}

export function showProperty(
  { name, type, doc, deprecated }: Property,
  variables?: readonly string[],
): ShownMember {
  const signature = [...typePieces(type, variables), plain(' '), { text: name, style: 'member' }];
  return { signatures: [signature], doc: prose(doc), parameters: [], deprecated: deprecated ?? null };
}
