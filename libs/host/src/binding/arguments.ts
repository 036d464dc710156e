import { messageOf } from '@samovar/common';
import {
  CORE_TYPES,
  Fault,
  type PrimitiveName,
  type Program,
  type TypeRef,
  boxDouble,
  boxFloat,
  coreTypeName,
  erasedName,
  isBlockType,
  isSet,
  teaArray,
  typeText,
} from '@samovar/runtime';
import type { Template } from '../release/contents';

const BITS = new Map<PrimitiveName, number>([
  ['byte', 8],
  ['short', 16],
  ['int', 32],
  ['long', 64],
]);

/** A template's arguments, from the values that code gave by name. TypeScript cannot check these, so this does. */
export function convertArguments(
  { name: template, signature: { parameters } }: Template,
  values: Readonly<Record<string, unknown>>,
  program: Program,
): unknown[] {
  const names = parameters.map(({ name }) => name);
  const stray = Object.keys(values).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw new Fault(`the template ${template} has no parameter "${stray}": it takes (${names.join(', ')})`);
  }
  return parameters.map(({ name, type, hasDefault }) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    // Compiled code evaluates a parameter's default when its argument is undefined.
    if (hasDefault && value === undefined) return undefined;
    try {
      return convert(value, type, program);
    } catch (error) {
      throw new Fault(`the parameter "${name}" of the template ${template}: ${messageOf(error)}`);
    }
  });
}

/** A Tea array of values that are held as `element` holds them. */
export function arrayOf(element: TypeRef, values: unknown[]): unknown[] {
  const boxed = element.kind === 'boxed' ? element.name : null;
  const box = boxed === 'double' ? boxDouble : boxed === 'float' ? boxFloat : null;
  return teaArray(box ? values.map((value) => box(value as number | null)) : values, erasedName(element));
}

function convert(value: unknown, type: TypeRef, program: Program): unknown {
  if (value == null && type.kind !== 'primitive') return null;
  if (type.kind === 'primitive' || type.kind === 'boxed')
    return convertScalar(value, type.name) ?? refuse(value, type);
  if (type.kind === 'array') {
    if (!Array.isArray(value) && !isSet(value)) return refuse(value, type);
    return arrayOf(
      type.element,
      [...value].map((item) => convert(item, type.element, program)),
    );
  }
  if (type.kind !== 'class') return value;
  if (isBlockType(type)) throw new Fault('only a template can give a block');
  if (type.name === CORE_TYPES.list && !Array.isArray(value)) return refuse(value, type);
  const isRecord =
    type.name === CORE_TYPES.map && typeof value === 'object' && coreTypeName(value) === undefined;
  return program.caster(type)(program.fromApplication(value, isRecord ? { ...type, form: 'record' } : type));
}

function convertScalar(value: unknown, name: PrimitiveName): unknown {
  if (name === 'boolean') return typeof value === 'boolean' ? value : undefined;
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const bits = BITS.get(name);
  if (bits === undefined) return name === 'float' ? Math.fround(Number(value)) : Number(value);
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return undefined;
  const whole = BigInt(value);
  if (BigInt.asIntN(bits, whole) !== whole) return undefined;
  return name === 'long' ? whole : Number(whole);
}

function refuse(value: unknown, type: TypeRef): never {
  const given =
    value == null ? 'nothing' : typeof value === 'number' ? value : `a value of type ${typeof value}`;
  throw new Fault(`expected ${typeText(type)}, but was given ${given}`);
}
