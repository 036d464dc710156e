import { isDate, isMap, isSet } from '@samovar/runtime';

// JSON, in which `{"$": kind, "value": ...}` stands for what JSON lacks. An object of the
// application's that has a `$` of its own is wrapped too, so a visitor's data is never taken for one.

export function encodeValue(value: unknown): string {
  return JSON.stringify(toJson(value, new Set()));
}

export function decodeValue(text: string): unknown {
  return JSON.parse(text, (_key, value: unknown) => (isTagged(value) ? untag(value) : value));
}

interface Tagged {
  readonly $: string;
  readonly value: unknown;
}

function isTagged(value: unknown): value is Tagged {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, '$');
}

function toJson(value: unknown, ancestors: Set<unknown>): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') throw new Error(`it holds a ${typeof value}`);
  if (typeof value === 'bigint') return { $: 'bigint', value: String(value) };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', value: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (isDate(value)) return { $: 'date', value: String(value.getTime()) };
  if (ancestors.has(value)) throw new Error('it holds itself');

  ancestors.add(value);
  const converted = containerToJson(value, (item) => toJson(item, ancestors));
  ancestors.delete(value);
  return converted;
}

function containerToJson(value: object, convert: (item: unknown) => unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, convert);
  if (isMap(value)) return { $: 'map', value: Array.from(value, convert) };
  if (isSet(value)) return { $: 'set', value: Array.from(value, convert) };
  if ('toJSON' in value && typeof value.toJSON === 'function') return convert(value.toJSON());
  if ('then' in value && typeof value.then === 'function')
    throw new Error('it holds a promise: await it first');
  const entries = Object.entries(value).map(([key, item]) => [key, convert(item)]);
  return isTagged(value) ? { $: 'object', value: entries } : Object.fromEntries(entries);
}

function untag({ $: kind, value }: Tagged): unknown {
  switch (kind) {
    case 'bigint':
      return BigInt(value as string);
    case 'number':
      return Number(value);
    case 'date':
      return new Date(Number(value));
    case 'map':
      return new Map(value as [unknown, unknown][]);
    case 'set':
      return new Set(value as unknown[]);
    default:
      return Object.fromEntries(value as [string, unknown][]);
  }
}
