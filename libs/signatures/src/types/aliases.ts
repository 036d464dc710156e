import { type AliasDeclaration, casesOf } from '@samovar/runtime';
import type { Catalogue, Entry } from './catalogue';

// An anonymous type keeps the name of the place where it was first met, because stored releases require
// it by that name. An alias of it, such as `type User = z.infer<typeof Schema>`, is what people see.

/** Writes its alias into every mention of an anonymous type, at any depth of `declarations`. */
export function applyAliases(
  aliases: readonly AliasDeclaration[],
  catalogue: Catalogue,
  declarations: unknown,
): void {
  const shown = shownNames(aliases, catalogue);
  const visit = (value: unknown): void => {
    if (typeof value !== 'object' || value === null) return;
    const alias = 'kind' in value && 'name' in value && shown.get(value.name as string);
    if (alias) Object.assign(value, { alias });
    Object.values(value).forEach(visit);
  };
  if (shown.size > 0) visit(declarations);
}

/** The aliased types, and those inside them: `Story$author` for `Newsroom$stories$author`. */
function shownNames(aliases: readonly AliasDeclaration[], catalogue: Catalogue): Map<string, string> {
  const shown = new Map<string, string>();
  const show = (entry: Entry | undefined, name: string): void => {
    const isAnonymous = entry && entry.name.includes('$');
    if (isAnonymous && !shown.has(entry.name)) shown.set(entry.name, name);
  };
  for (const { name, type } of aliases) if (type.kind === 'class') show(catalogue.named(type.name), name);
  for (const { name, type } of aliases) {
    for (const each of casesOf(type))
      if (each.kind === 'class') show(catalogue.named(each.name), `${name}$case`);
  }
  // An owner is always entered before the types of its members.
  for (const entry of catalogue.entries()) {
    const { owner, name } = entry;
    if (owner && shown.has(owner.name)) show(entry, shown.get(owner.name) + name.slice(owner.name.length));
  }
  return shown;
}
