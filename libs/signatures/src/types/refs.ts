import { CORE_TYPES, type ClassRef, type PrimitiveName, type TypeRef, typeKey } from '@samovar/runtime';

/** Thrown for a type that has no Tea form. */
export class UnsupportedType extends Error {
  /** @param explain completes "left out because ...". Printing a large type is slow, and seldom needed. */
  constructor(readonly explain: () => string) {
    super('a type has no Tea form');
  }
}

export const VOID: TypeRef = { kind: 'void' };
export const OBJECT = classRef(CORE_TYPES.object);
export const STRING = classRef(CORE_TYPES.string);
export const HTML: ClassRef = { ...STRING, form: 'html' };

export function primitive(name: PrimitiveName): TypeRef {
  return { kind: 'primitive', name };
}

export function classRef(name: string, args: readonly TypeRef[] = []): ClassRef {
  return args.length > 0 ? { kind: 'class', name, args: args.map(boxed) } : { kind: 'class', name };
}

export function recordOf(key: TypeRef, value: TypeRef): ClassRef {
  return { ...classRef(CORE_TYPES.map, [key, value]), form: 'record' };
}

/** The form of a type that can hold null. */
export function boxed(type: TypeRef): TypeRef {
  if (type.kind === 'void') return OBJECT;
  return type.kind === 'primitive' ? { ...type, kind: 'boxed' } : type;
}

/** The types that differ in Tea, whatever their refinements. */
export function distinctTypes(types: readonly TypeRef[]): TypeRef[] {
  return [...new Map(types.map((type) => [typeKey(type), type])).values()];
}

export function distinct<T>(values: readonly T[]): T[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}
