import { EnumConstant, Real, type Render, isDate, isList, isMap, isSet, numberKind } from '@samovar/runtime';
import { MapEntry } from '../collections/map-views';

const identities = new WeakMap<object, number>();
const bits = new DataView(new ArrayBuffer(8));

/** Java's `hashCode`: equal values give equal codes. */
export function hashCode(value: unknown, render: Render): number {
  render.budget.charge(typeof value === 'string' ? value.length : 0);
  if (typeof value === 'string') return stringHash(value);
  if (typeof value === 'boolean') return value ? 1231 : 1237;
  if (typeof value === 'bigint') return Number(BigInt.asIntN(32, value ^ (value >> 32n)));
  if (typeof value === 'number')
    return numberKind(value) === 'int' ? value | 0 : realHash(new Real('double', value));
  if (typeof value !== 'object' || value === null) return 0;

  const hashOf = (each: unknown): number => hashCode(each, render);
  const sum = (hashes: number[]): number => hashes.reduce((total, hash) => (total + hash) | 0, 0);
  if (value instanceof Real) return realHash(value);
  if (value instanceof MapEntry) return hashOf(value.key) ^ hashOf(value.value);
  if (isDate(value)) return hashOf(BigInt(value.getTime()));
  if (isList(value)) return value.reduce((hash: number, each) => (Math.imul(31, hash) + hashOf(each)) | 0, 1);
  if (isSet(value)) return sum(Array.from(value, hashOf));
  if (isMap(value)) return sum(Array.from(value, ([key, each]) => hashOf(key) ^ hashOf(each)));
  if (value instanceof EnumConstant) return hashOf(value.name);
  // An object with its own `equals` may equal any other of its type, so only the type can be hashed.
  if ('equals' in value) return hashOf(render.types.typeOf(value));
  if (!identities.has(value)) identities.set(value, Math.floor(Math.random() * 2 ** 31));
  return identities.get(value)!;
}

function stringHash(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(31, hash) + text.charCodeAt(i)) | 0;
  return hash;
}

function realHash({ kind, value }: Real): number {
  if (kind === 'float') bits.setFloat32(0, value);
  else bits.setFloat64(0, value);
  return bits.getInt32(0) ^ (kind === 'float' ? 0 : bits.getInt32(4));
}
