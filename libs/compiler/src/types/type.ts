import {
  BOX_CLASSES,
  CORE_TYPES,
  type ClassRef,
  type PrimitiveName,
  type Refinement,
  type TypeRef,
  erasedName,
  isRefined,
  typeKey,
  typeText,
} from '@samovar/runtime';

/**
 * A static type. `unknown` is that of an expression with an error, or of a recursive call whose
 * result is still being inferred: it fits everywhere, so one mistake is reported once.
 */
export type Type = TypeRef | { readonly kind: 'null' } | { readonly kind: 'unknown' };

export type NumericName = Exclude<PrimitiveName, 'boolean'>;

export function primitive(name: PrimitiveName): TypeRef {
  return { kind: 'primitive', name };
}

export function classType(name: string, ...args: TypeRef[]): ClassRef {
  return args.length > 0 ? { kind: 'class', name, args } : { kind: 'class', name };
}

export const UNKNOWN: Type = { kind: 'unknown' };
export const NULL: Type = { kind: 'null' };
export const VOID: TypeRef = { kind: 'void' };
export const NEVER: TypeRef = { ...VOID, refinement: { literals: [] } };
export const BOOLEAN = primitive('boolean');
export const INT = primitive('int');
export const LONG = primitive('long');
export const OBJECT = classType(CORE_TYPES.object);
export const STRING = classType(CORE_TYPES.string);
export const NUMBER = classType(CORE_TYPES.number);

const MAX_TYPE_DEPTH = 16;
const NO_REFINEMENT: Refinement = {};

export function isClass(type: Type, name: string): boolean {
  return type.kind === 'class' && type.name === name;
}

export const isString = (type: Type): boolean => isClass(type, CORE_TYPES.string);
export const isObject = (type: Type): boolean => isClass(type, CORE_TYPES.object);

/** The primitive that a type is, or is the box of. */
export function primitiveName(type: Type): PrimitiveName | undefined {
  return type.kind === 'primitive' || type.kind === 'boxed' ? type.name : undefined;
}

export function numericName(type: Type): NumericName | undefined {
  const name = primitiveName(type);
  return name === 'boolean' ? undefined : name;
}

export function isNumeric(type: Type): boolean {
  return numericName(type) !== undefined || isClass(type, CORE_TYPES.number);
}

export function boxed(type: TypeRef): TypeRef;
export function boxed(type: Type): Type;
export function boxed(type: Type): Type {
  return type.kind === 'primitive' ? { ...type, kind: 'boxed' } : type;
}

export function isDeclarable(type: Type): type is TypeRef {
  return type.kind !== 'null' && type.kind !== 'unknown';
}

export function refinementOf(type: Type): Refinement {
  return (isDeclarable(type) && type.refinement) || NO_REFINEMENT;
}

export function hasRefinement(type: Type): boolean {
  return isDeclarable(type) && isRefined(type);
}

/** Whether a call of this type never returns, which TypeScript's `never` declares. */
export function isNever(type: Type): boolean {
  return type.kind === 'void' && type.refinement?.literals?.length === 0;
}

/** The nearest type that a template could declare: `null` and `unknown` become `Object`. */
export function declarable(type: Type): TypeRef {
  return isDeclarable(type) ? type : OBJECT;
}

/**
 * The type of an element of a literal. Deep nesting is cut off, because `x = #(x)` in a loop would deepen
 * the type for ever.
 */
export function elementOfLiteral(type: Type): TypeRef {
  return depthOf(declarable(type)) > MAX_TYPE_DEPTH ? OBJECT : declarable(type);
}

function depthOf(type: TypeRef): number {
  if (type.kind === 'array') return 1 + depthOf(type.element);
  return type.kind === 'class' && type.args ? 1 + Math.max(0, ...type.args.map(depthOf)) : 0;
}

export function sameType(a: Type, b: Type): boolean {
  return a === b || (a.kind === b.kind && typeKey(declarable(a)) === typeKey(declarable(b)));
}

/** Whether two types are the same in their refinements too. */
export function sameRefinedType(a: Type, b: Type): boolean {
  if (a === b || !sameType(a, b)) return a === b;
  return (!hasRefinement(a) && !hasRefinement(b)) || describe(declarable(a)) === describe(declarable(b));
}

function describe(type: TypeRef): string {
  const { nullable, literals, cases, items } = refinementOf(type);
  const inner = type.kind === 'array' ? [type.element] : type.kind === 'class' ? type.args : undefined;
  const parts = [
    inner?.map(describe),
    cases?.map(describe).sort(),
    items?.map(describe),
    literals?.toSorted(),
  ];
  return `${typeKey(type)}${nullable ? '?' : ''}(${parts.map((part) => part && `[${part}]`)})`;
}

/** Whether two types are the same, ignoring their type arguments. */
export function sameErasure(a: Type, b: Type): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === 'array' && b.kind === 'array') return sameErasure(a.element, b.element);
  return primitiveName(a) === primitiveName(b) && erasedName(declarable(a)) === erasedName(declarable(b));
}

/** The class that holds a type's members. */
export function classNameOf(type: Type): string {
  if (type.kind === 'class') return type.name;
  const name = primitiveName(type);
  return name ? BOX_CLASSES[name] : CORE_TYPES.object;
}

/** A type as diagnostics show it. */
export function show(type: Type): string {
  return `\`${type.kind === 'null' ? 'null' : typeText(declarable(type))}\``;
}

export function showAll(types: readonly Type[]): string {
  return `(${types.map((type) => show(type).slice(1, -1)).join(', ')})`;
}
