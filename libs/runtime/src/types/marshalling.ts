import { CORE_TYPES, type ClassRef, type TypeRef } from '../declarations/model';
import { simpleName } from '../declarations/type-refs';
import type { Budget } from '../execution/budget';
import { Fault } from '../execution/fault';
import { fromHtml, isHtml } from '../values/html-values';
import { EnumConstant, OWN_TEXT, isMap, isSet } from '../values/kinds';
import { Real } from '../values/numbers';
import { type Converter, toObject } from './casts';
import type { TypeRegistry } from './type-registry';

// Most values cross between an application and a template as they are. These are the exceptions:
// enums, records, `Html`, and the floats and doubles inside collections.

/**
 * Makes a function that converts an application's value of this type for the runtime. Null if no conversion
 * is needed.
 */
export function importer(types: TypeRegistry, type: TypeRef): Converter | null {
  const convert = type.kind === 'class' ? classImporter(types, type) : null;
  return convert && ((value) => (value == null ? null : convert(value)));
}

function classImporter(types: TypeRegistry, type: ClassRef): Converter | null {
  if (type.form === 'html') return (value) => (isHtml(value) ? fromHtml(value) : value);
  const constants = types.constants(type.name);
  if (constants) {
    const byValue = new Map<unknown, EnumConstant>(constants.toReversed().map((each) => [each.value, each]));
    return (value) => {
      const constant = value instanceof EnumConstant ? value : byValue.get(value);
      if (!constant)
        throw new Fault(`${simpleName(type.name)} has no constant with the value ${String(value)}`);
      return constant;
    };
  }
  const [first, second] = (type.args ?? []).map((arg) => elementImporter(types, arg));
  if (type.name === CORE_TYPES.map && (first || second || type.form === 'record')) {
    const keyOf = recordKeyReader(types, type.args?.[0]);
    return (value) => {
      const entries = isMap(value)
        ? [...value]
        : Object.entries(value as object).map(([name, item]): unknown[] => [keyOf(name), item]);
      return new Map(entries.map(([key, item]) => [first ? first(key) : key, second ? second(item) : item]));
    };
  }
  if (!first) return null;
  if (type.name === CORE_TYPES.list) return (value) => Array.from(value as unknown[], first);
  return type.name === CORE_TYPES.set ? (value) => new Set(Array.from(value as Set<unknown>, first)) : null;
}

/**
 * Makes a function that restores a record's keys. JavaScript holds them as strings, even where the type
 * says numbers or an enum's values.
 */
function recordKeyReader(types: TypeRegistry, key: TypeRef | undefined): (name: string) => unknown {
  if (key?.kind === 'boxed') return Number;
  const constants = key?.kind === 'class' ? types.constants(key.name) : undefined;
  const values = new Map(constants?.map(({ value }) => [String(value), value]));
  return (name) => values.get(name) ?? name;
}

function elementImporter(types: TypeRegistry, type: TypeRef): Converter | null {
  if (type.kind === 'primitive' || type.kind === 'boxed') {
    const isReal = type.name === 'double' || type.name === 'float';
    return isReal ? (value) => (value instanceof Real ? value : toObject(value, type)) : null;
  }
  // `Html` stays as it is in a collection, where it is told from data by its class.
  return type.kind === 'class' && type.form === 'html' ? null : importer(types, type);
}

/**
 * A template's value as an application expects it. A collection is copied only if something in it
 * must change, so an application can otherwise modify it.
 */
export function exportValue(value: unknown, type: TypeRef | undefined, budget: Budget): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Real || value instanceof EnumConstant) return value.value;
  const declared = type?.kind === 'class' ? type : undefined;
  const [first, second] = declared?.args ?? [];
  if (OWN_TEXT in value) return value;
  if (Array.isArray(value) || isSet(value)) {
    const items = [...(value as Iterable<unknown>)];
    budget.charge(items.length * 8);
    const exported = items.map((item) => exportValue(item, first, budget));
    if (exported.every((item, i) => item === items[i])) return value;
    return Array.isArray(value) ? exported : new Set(exported);
  }
  if (!isMap(value)) return value;
  budget.charge(value.size * 8);
  let changed = false;
  const entries = [...value].map(([key, item]): [unknown, unknown] => {
    const entry: [unknown, unknown] = [exportValue(key, first, budget), exportValue(item, second, budget)];
    changed ||= entry[0] !== key || entry[1] !== item;
    return entry;
  });
  if (declared?.form === 'record') return Object.fromEntries(entries) as unknown;
  return changed ? new Map(entries) : value;
}
