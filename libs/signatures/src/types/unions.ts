import { CORE_TYPES, type ClassRef, type TypeRef, substitute } from '@samovar/runtime';
import { HTML, OBJECT, classRef, distinctTypes, primitive } from './refs';

type SupertypesOf = (name: string) => readonly ClassRef[];

const COLLECTIONS: readonly string[] = [CORE_TYPES.list, CORE_TYPES.set, CORE_TYPES.collection];

/** The nearest Tea type that holds a value of any of `alternatives`, if there is one short of `Object`. */
export function commonType(
  alternatives: readonly TypeRef[],
  supertypesOf: SupertypesOf,
): TypeRef | undefined {
  const types = distinctTypes(alternatives);
  if (types.length === 1) return types[0];
  if (types.every((type) => type.kind === 'primitive' || type.kind === 'boxed')) {
    const names = new Set(types.map((type) => type.name));
    if (names.has('boolean')) return undefined;
    return names.has('long') ? classRef(CORE_TYPES.number) : primitive('number');
  }
  if (!types.every((type) => type.kind === 'class')) return undefined;
  if (types.every((type) => type.name === CORE_TYPES.string)) return HTML;
  return sameClass(types, supertypesOf) ?? commonSupertype(types, supertypesOf);
}

/** `Page<A> | Page<B>` is a `Page` of what `A` and `B` have in common. */
function sameClass(types: readonly ClassRef[], supertypesOf: SupertypesOf): ClassRef | undefined {
  const first = types[0] as ClassRef;
  const alike = types.every(({ name, form }) => name === first.name && form === first.form);
  if (!alike && !types.every(({ name }) => COLLECTIONS.includes(name))) return undefined;
  const args = (first.args ?? []).map((_, index) => {
    const choices = types.map((type) => type.args?.[index] ?? OBJECT);
    return commonType(choices, supertypesOf) ?? OBJECT;
  });
  return alike ? { ...first, ...classRef(first.name, args) } : classRef(CORE_TYPES.collection, args);
}

function commonSupertype(types: readonly ClassRef[], supertypesOf: SupertypesOf): ClassRef | undefined {
  const lineages = types.map((type) => ancestryOf(type, supertypesOf));
  for (const { name } of lineages[0] ?? []) {
    const views = lineages.map((lineage) => lineage.find((ancestor) => ancestor.name === name));
    if (views.every((view) => view !== undefined)) return sameClass(views, supertypesOf);
  }
  return undefined;
}

/** A type and its supertypes, nearest first, with its type arguments carried up. */
export function ancestryOf(type: ClassRef, supertypesOf: SupertypesOf): ClassRef[] {
  const lineage = new Map([[type.name, type]]);
  for (const { name, args = [] } of lineage.values()) {
    for (const supertype of supertypesOf(name)) {
      if (!lineage.has(supertype.name)) lineage.set(supertype.name, substitute(supertype, args) as ClassRef);
    }
  }
  return [...lineage.values()];
}
