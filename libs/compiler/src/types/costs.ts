import { CORE_TYPES, type TypeRef } from '@samovar/runtime';
import {
  type NumericName,
  type Type,
  boxed,
  isClass,
  isNumeric,
  isObject,
  isString,
  numericName,
  primitiveName,
  sameErasure,
} from './type';
import type { TypeSystem } from './type-system';

const LIST_OR_ARRAY = 30;
const TO_STRING = 40;
/**
 * The extra cost of converting to `number`, so that an overload that takes `double` wins what would be a
 * tie.
 */
const TO_NUMBER = 0.5;

/**
 * What it costs to pass a value of one type for a parameter of another, by which overloads are
 * chosen; undefined if it cannot be done. A native function gets none of the conversions that
 * exist because TypeScript has one type for lists and arrays.
 */
export function conversionCost(
  types: TypeSystem,
  from: Type,
  to: TypeRef,
  native = false,
): number | undefined {
  if (from.kind === 'unknown' || sameErasure(from, to)) return 1;
  if (from.kind === 'void') return undefined;
  if (from.kind === 'null') return to.kind === 'primitive' ? undefined : 38;
  if (primitiveName(from) !== undefined && primitiveName(from) === primitiveName(to)) {
    return from.kind === 'boxed' ? 3 : 4;
  }
  const target = numericName(to);
  if (target && isNumeric(from)) return numericCost(from, to, target) + (target === 'number' ? TO_NUMBER : 0);
  if (types.isSubtype(from, to)) return 2;
  if (from.kind === 'primitive' && isNumeric(from) && isClass(to, CORE_TYPES.number)) return 10;
  if (isObject(to)) return 37;
  if (isString(to)) return native && from.kind === 'array' ? undefined : TO_STRING;
  if (from.kind === 'array' && to.kind === 'array') {
    const sameDepth = (from.element.kind === 'array') === (to.element.kind === 'array');
    return sameDepth ? conversionCost(types, from.element, to.element, native) : undefined;
  }
  const listForArray = types.isList(from) && to.kind === 'array';
  const arrayForList = !native && from.kind === 'array' && isClass(to, CORE_TYPES.list);
  if (!listForArray && !arrayForList) return undefined;
  const elementCost = conversionCost(types, boxed(types.elementType(from)!), types.elementType(to)!, native);
  return elementCost === undefined ? undefined : LIST_OR_ARRAY + elementCost / 10;
}

const WIDENINGS = new Map<string, number>([
  ['byte>short', 5],
  ['byte>int', 5],
  ['short>int', 5],
  ['number>double', 5],
  ['double>number', 5],
  ['int>long', 6],
  ['byte>long', 6],
  ['short>long', 6],
  ...['byte', 'short', 'int', 'float'].flatMap((from): [string, number][] => [
    [`${from}>double`, 8],
    [`${from}>number`, 8],
  ]),
]);

const NARROWINGS: Readonly<Record<NumericName, number>> = {
  double: 13,
  number: 13,
  long: 17,
  float: 21,
  int: 25,
  short: 29,
  byte: 33,
};

function numericCost(from: Type, to: TypeRef, target: NumericName): number {
  const [fromBox, toBox] = [from.kind !== 'primitive', to.kind !== 'primitive'];
  const widening = WIDENINGS.get(`${numericName(from)}>${target}`);
  if (widening === undefined) return NARROWINGS[target] + (fromBox ? 1 : 0) + (toBox ? 2 : 0);
  if (toBox) return fromBox ? 12 : 11;
  return fromBox ? 9 : widening;
}
