import { type TypeRef, casesOf, either, mapInner, refine } from '@samovar/runtime';
import { type Type, boxed, isDeclarable } from './type';
import type { TypeSystem } from './type-system';

/** What a call has inferred for the type parameters of a function, by their names. */
export type TypeArguments = Readonly<Record<string, TypeRef>>;

/** Infers type parameters from pairs of a declared type and the type of what was given for it. */
export function inferTypeArguments(
  types: TypeSystem,
  pairs: readonly (readonly [declared: TypeRef, given: Type])[],
): TypeArguments {
  const found = new Map<string, TypeRef>();
  const match = (declared: TypeRef, given: TypeRef): void => {
    const { typeParameter, nullable } = declared.refinement ?? {};
    if (typeParameter !== undefined) {
      // `T | null` takes the null for itself.
      const type = boxed(nullable ? refine(given, { nullable: undefined }) : given);
      const earlier = found.get(typeParameter);
      found.set(typeParameter, earlier ? (types.commonType(earlier, type) as TypeRef) : type);
      return;
    }
    for (const each of casesOf(given)) {
      const [element, givenElement] = [types.elementType(declared), types.elementType(each)];
      if (element && givenElement) match(element, givenElement);
      else if (declared.kind === 'class' && types.is(each, declared.name))
        declared.args?.forEach((arg, i) => match(arg, types.argument(each, declared.name, i)));
    }
  };
  for (const [declared, given] of pairs) if (isDeclarable(given)) match(declared, given);
  return Object.fromEntries(found);
}

/** The same Tea type, with each type parameter in it refined to what was inferred. */
export function instantiate(types: TypeSystem, type: TypeRef, inferred: TypeArguments): TypeRef {
  const { typeParameter, typeArguments, nullable, cases, items } = type.refinement ?? {};
  if (typeParameter !== undefined && Object.hasOwn(inferred, typeParameter)) {
    const argument = inferred[typeParameter]!;
    if (!types.isSubtype(argument, boxed(type))) return type;
    return either(type, [nullable ? refine(argument, { nullable }) : argument]);
  }
  const fill = (inner: TypeRef): TypeRef => instantiate(types, inner, inferred);
  return refine(mapInner(type, fill), {
    cases: cases?.map(fill),
    items: items?.map(fill),
    typeArguments: typeArguments && { ...inferred, ...typeArguments },
  });
}
