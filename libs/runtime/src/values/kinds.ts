import { types } from 'node:util';
import { BOX_CLASSES, CORE_TYPES, type PrimitiveName } from '../declarations/model';
import type { TeaArray } from '../declarations/native-types';
import { boxDouble, boxFloat, isNumber, numberKind } from './numbers';

// Values may come from another realm, so none of these uses `instanceof` on a JavaScript class.

export const isDate = types.isDate;
export const isMap = types.isMap as (value: unknown) => value is Map<unknown, unknown>;
export const isSet = types.isSet as (value: unknown) => value is Set<unknown>;

/** One constant of an enum. There is one object for each in a program. */
export class EnumConstant {
  constructor(
    readonly type: string,
    readonly name: string,
    readonly ordinal: number,
    /** The constant's value in TypeScript code. */
    readonly value: string | number,
  ) {}

  toString(): string {
    return this.name;
  }

  toJSON(): string {
    return this.name;
  }
}

/** A list, set or map with a method under this key prints as what that method gives. */
export const OWN_TEXT = Symbol('ownText');

const ELEMENT = Symbol('element');

type Marked = unknown[] & { [ELEMENT]?: string };

/**
 * Marks `values` as a Tea array. `element` is a primitive (`int`), a qualified class
 * (`java.lang.String`), or either with `[]` after it.
 */
export function teaArray<T>(values: T[], element: string): TeaArray<T> {
  (values as Marked)[ELEMENT] = element;
  return values;
}

/** The element type of a Tea array; undefined for anything else, a list included. */
export function arrayElementName(value: unknown): string | undefined {
  return Array.isArray(value) ? (value as Marked)[ELEMENT] : undefined;
}

export function isTeaArray(value: unknown): value is TeaArray<unknown> {
  return arrayElementName(value) !== undefined;
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value as Marked)[ELEMENT] === undefined;
}

export function isPrimitiveName(name: string): name is PrimitiveName {
  return Object.hasOwn(BOX_CLASSES, name);
}

/** The elements of an array as `Object`s: the array itself, unless it holds bare floats or doubles. */
export function boxedElements(array: readonly unknown[]): readonly unknown[] {
  const element = arrayElementName(array);
  if (element !== 'double' && element !== 'float') return array;
  return Array.from(array as number[], (value) =>
    element === 'double' ? boxDouble(value) : boxFloat(value),
  );
}

/** The qualified name of a value's type, if the language knows that type without a declaration. */
export function coreTypeName(value: unknown): string | undefined {
  if (typeof value === 'string') return CORE_TYPES.string;
  if (typeof value === 'boolean') return BOX_CLASSES.boolean;
  if (isNumber(value)) return BOX_CLASSES[numberKind(value)];
  if (value instanceof EnumConstant) return value.type;
  if (Array.isArray(value)) return isList(value) ? CORE_TYPES.list : `${arrayElementName(value)}[]`;
  if (isDate(value)) return CORE_TYPES.date;
  if (isMap(value)) return CORE_TYPES.map;
  return isSet(value) ? CORE_TYPES.set : undefined;
}
