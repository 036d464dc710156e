import {
  type Budget,
  CORE_TYPES,
  Fault,
  type TeaArray,
  type TypeRegistry,
  arrayElementName,
  boxDouble,
  boxFloat,
  isNumber,
  isPrimitiveName,
  numberKind,
  simpleName,
  teaArray,
  toDouble,
  toLong,
} from '@samovar/runtime';
import { checkCount } from '../support/ranges';

/** The kinds of number that an array of each primitive takes without loss of range. */
const ACCEPTED_KINDS = new Map([
  ['int', ['int']],
  ['long', ['int', 'long']],
  ['float', ['int', 'long', 'float']],
  ['double', ['int', 'long', 'float', 'double', 'number']],
  ['number', ['int', 'long', 'float', 'double', 'number']],
]);

/** A new list of the items, within the limit on size. */
export function collect<T>(items: Iterable<T>, budget: Budget): T[] {
  const list: T[] = [];
  for (const item of items) {
    budget.allowCollection(list.length + 1);
    budget.tick();
    list.push(item);
  }
  return list;
}

export function objectArray(items: Iterable<unknown>, budget: Budget): TeaArray<unknown> {
  return teaArray(collect(items, budget), CORE_TYPES.object);
}

export function stringArray<T extends string | null>(items: Iterable<T>, budget: Budget): TeaArray<T> {
  return teaArray(collect(items, budget), CORE_TYPES.string);
}

export function filled<T>(length: number, value: T, budget: Budget): T[] {
  budget.allowCollection(checkCount(length));
  budget.charge(length);
  return new Array<T>(length).fill(value);
}

export function elementName(array: readonly unknown[]): string {
  return arrayElementName(array) ?? CORE_TYPES.object;
}

/** The elements from `from` up to `to`, in an array of the same type; zeros, false or nulls past the end. */
export function copyOfRange(
  array: readonly unknown[],
  from: number,
  to: number,
  budget: Budget,
): TeaArray<unknown> {
  const element = elementName(array);
  const zero = element === 'long' ? 0n : element === 'boolean' ? false : 0;
  const copy = filled<unknown>(to - from, isPrimitiveName(element) ? zero : null, budget);
  for (let index = from; index < Math.min(to, array.length); index++) copy[index - from] = array[index];
  return teaArray(copy, element);
}

/** An element as an `Object`. */
export function fromElement(array: readonly unknown[], stored: unknown): unknown {
  const element = elementName(array);
  if (element === 'double') return boxDouble(stored as number);
  return element === 'float' ? boxFloat(stored as number) : stored;
}

/** An `Object` as this array holds it. Faults if it does not fit, since templates trust an array's type. */
export function toElement(array: readonly unknown[], value: unknown, types: TypeRegistry): unknown {
  const element = elementName(array);
  if (!isPrimitiveName(element)) {
    if (value == null || types.isInstance(value, element)) return value;
  } else if (isNumber(value) && ACCEPTED_KINDS.get(element)?.includes(numberKind(value))) {
    if (element === 'long') return toLong(value);
    return element === 'float' ? Math.fround(toDouble(value)) : toDouble(value);
  } else if (element === 'boolean' ? typeof value === 'boolean' : fitsSmallWhole(element, value)) {
    return value;
  }
  const given = value == null ? 'null' : simpleName(types.typeOf(value));
  throw new Fault(`an array of ${simpleName(element)} cannot hold ${given}`);
}

/** A byte or short is an int once it is held as an `Object`. */
function fitsSmallWhole(element: string, value: unknown): boolean {
  const spareBits = element === 'byte' ? 24 : 16;
  return typeof value === 'number' && (value << spareBits) >> spareBits === value;
}
