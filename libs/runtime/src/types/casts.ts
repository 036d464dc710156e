import { CORE_TYPES, type TypeRef } from '../declarations/model';
import { erasedName, simpleName, typeText } from '../declarations/type-refs';
import { Fault } from '../execution/fault';
import { fromHtml, isHtml } from '../values/html-values';
import { Markup } from '../values/markup';
import { Real, boxDouble, boxFloat } from '../values/numbers';
import type { TypeRegistry } from './type-registry';

export type Converter = (value: unknown) => unknown;

/**
 * Makes a function that converts a value held as `Object` to the representation of `type`, and faults if it
 * has another type. Null passes.
 */
export function caster(types: TypeRegistry, type: TypeRef): Converter {
  const name = erasedName(type);
  const refuse = (value: unknown): never => {
    throw new Fault(`cannot cast ${simpleName(types.typeOf(value))} to ${typeText(type)}`, { kind: 'cast' });
  };
  if (name === CORE_TYPES.string) {
    return (value) => {
      if (typeof value === 'string' || value == null || value instanceof Markup) return value;
      return isHtml(value) ? fromHtml(value) : refuse(value);
    };
  }
  const anyNumberFits = type.kind === 'boxed' && type.name === 'number';
  return (held) => {
    if (held == null) return null;
    const value = held instanceof Markup ? held.text : held;
    if (anyNumberFits && typeof value === 'number') return value;
    if (!types.isInstance(value, name)) return refuse(value);
    return type.kind === 'boxed' && value instanceof Real ? value.value : value;
  };
}

/**
 * Converts a value from the representation of its static type to that of `Object`. A double is boxed, for
 * example.
 */
export function toObject(value: unknown, type: TypeRef): unknown {
  if (type.kind !== 'primitive' && type.kind !== 'boxed') return value ?? null;
  if (type.name === 'double') return boxDouble(value as number | null);
  return type.name === 'float' ? boxFloat(value as number | null) : (value ?? null);
}
