import { CORE_TYPES, type TypeRef } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import {
  BOOLEAN,
  NULL,
  OBJECT,
  type Type,
  boxed,
  isClass,
  isNumeric,
  isObject,
  isString,
  numericName,
  primitive,
  primitiveName,
  sameErasure,
  sameType,
  show,
} from '../types/type';
import type { Context } from './context';
import { checkHasText } from './findings';
import type { Expression } from './typed-tree';

/** Converts as an argument is converted. The caller has made sure that it can be. */
export function convert(context: Context, value: Expression, to: Type): Expression {
  const { type: from, span } = value;
  if (sameType(from, to)) return value;
  if (from.kind === 'unknown' || from.kind === 'null' || to.kind === 'unknown') return retype(value, to);
  if (isString(to) && !isString(from)) {
    checkHasText(context, value);
    return { kind: 'text', operand: asObject(value), type: to, span };
  }
  if (primitiveName(to)) return convertPrimitive(context, value, to);
  if (primitiveName(from)) return retype(asObject(value), to);
  if (context.types.isSubtype(from, to)) return retype(value, to);
  const element = context.types.elementType(to)!;
  return mapElements(context, value, to, (each) => convert(context, each, element));
}

function convertPrimitive(context: Context, value: Expression, to: Type): Expression {
  const target = primitiveName(to)!;
  const change = (operand: Expression): Expression =>
    primitiveName(operand.type) === target
      ? operand
      : { kind: 'numeric', operand, type: primitive(target), span: value.span };
  if (to.kind === 'primitive')
    return retype(change(nonNull(value, `null cannot be used as ${show(to).slice(1, -1)}`)), to);
  if (value.type.kind === 'primitive' || primitiveName(value.type) === target)
    return retype(change(value), to);
  return unlessNull(context, value, (present) => retype(change(present), to));
}

export function retype(operand: Expression, type: Type): Expression {
  return operand.type === type ? operand : { kind: 'retype', operand, type, span: operand.span };
}

/** The value as a collection or an `Object` variable holds it. */
export function asObject(operand: Expression): Expression {
  const name = numericName(operand.type);
  return name === 'float' || name === 'double'
    ? { kind: 'box', operand, type: OBJECT, span: operand.span }
    : operand;
}

/**
 * Converts a value held as `Object` to the representation of `type`. The code faults if the value has
 * another type.
 */
export function cast(context: Context, held: Expression, type: Type): Expression {
  if (isObject(type) || type.kind === 'unknown') return retype(held, type);
  return convert(context, { kind: 'cast', operand: held, type: boxed(type), span: held.span }, type);
}

export function nonNull(operand: Expression, message: string): Expression {
  const { kind, type, span } = operand;
  const neverNull =
    type.kind === 'primitive' || ['literal', 'concat', 'array', 'map', 'nonNull'].includes(kind);
  return neverNull ? operand : { kind: 'nonNull', operand, message, type, span };
}

/** Evaluates `value` once, for `use` to read as often as it likes. */
export function once(
  context: Context,
  value: Expression,
  use: (value: Expression) => Expression,
): Expression {
  const slot = context.frame.temporary();
  const body = use({ kind: 'read', slot, type: value.type, span: value.span });
  return { kind: 'let', slot, value, body, type: body.type, span: body.span };
}

/**
 * Applies `use` to a value unless it is null. For null the result is null, or zero or false if `use` gives
 * a primitive.
 */
export function unlessNull(
  context: Context,
  value: Expression,
  use: (value: Expression) => Expression,
): Expression {
  if (value.type.kind === 'primitive') return use(value);
  return once(context, value, (held) => {
    const otherwise = use(held);
    const { type, span } = otherwise;
    return { kind: 'conditional', test: isNull(held), then: defaultValue(type, span), otherwise, type, span };
  });
}

export function isNull(operand: Expression): Expression {
  return { kind: 'isNull', operand, type: BOOLEAN, span: operand.span };
}

export function defaultValue(type: Type, span: Span): Expression {
  if (type.kind !== 'primitive')
    return { kind: 'constant', value: null, type: type.kind === 'void' ? type : NULL, span };
  return {
    kind: 'constant',
    value: type.name === 'boolean' ? false : type.name === 'long' ? 0n : 0,
    type,
    span,
  };
}

/** Converts an element read from `container` to the representation of its static type. */
export function readElement(
  context: Context,
  container: Expression,
  held: Expression,
  type: TypeRef,
): Expression {
  if (type.kind === 'primitive') return retype(held, type);
  // Elements that come straight from an application are trusted to have their declared type, which spares
  // most loops a cast.
  const isBean = type.kind === 'class' && !isString(type) && !isNumeric(type);
  const source = container.kind === 'nonNull' ? container.operand : container;
  return isBean && source.kind === 'invoke' ? retype(held, type) : cast(context, held, type);
}

/** Converts a value to the representation that an array or list with this element type stores. */
export function storedElement(value: Expression, element: TypeRef): Expression {
  return element.kind === 'primitive' ? value : asObject(value);
}

/** A new array or list with `change` applied to each element. `type` may depend on what that gives. */
export function mapElements(
  context: Context,
  source: Expression,
  type: Type | ((element: Type) => Type),
  change: (element: Expression) => Expression,
): Expression {
  const { span } = source;
  const slot = context.frame.temporary();
  const held: Expression = { kind: 'read', slot, type: OBJECT, span };
  const changed = change(readElement(context, source, held, context.types.elementType(source.type)!));
  const result = typeof type === 'function' ? type(changed.type) : type;
  if (result.kind === 'unknown') return changed;
  const each = storedElement(changed, context.types.elementType(result)!);
  return { kind: 'mapping', source, slot, each, type: result, span };
}

/** Converts a value of this type to the form in which an application takes it. */
export function forApplication(context: Context, operand: Expression, type: TypeRef): Expression {
  return needsExport(context, type) ? { kind: 'export', operand, type, span: operand.span } : operand;
}

/** Whether an application could be handed a value of this type that it would not recognise. */
function needsExport(context: Context, type: TypeRef): boolean {
  if (type.kind !== 'class') return false;
  const { types } = context;
  const mayHoldAnything = isObject(type) || isClass(type, CORE_TYPES.number) || types.isMap(type);
  if (mayHoldAnything || type.form === 'html' || types.isEnum(type)) return true;
  const element = types.elementType(type);
  return (
    element !== undefined && (needsExport(context, element) || (isNumeric(element) && !isWhole(element)))
  );
}

function isWhole(type: Type): boolean {
  return sameErasure(boxed(type), { kind: 'boxed', name: 'int' }) || numericName(type) === 'long';
}
