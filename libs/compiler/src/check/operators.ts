import { CORE_TYPES } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import {
  BOOLEAN,
  INT,
  NUMBER,
  STRING,
  type Type,
  isNumeric,
  isObject,
  isString,
  numericName,
  primitive,
  primitiveName,
  show,
} from '../types/type';
import { widerOf } from '../types/type-system';
import { exactly } from './cases';
import { not } from './conditions';
import { type Context, invalid, isUnknown } from './context';
import { asObject, convert, isNull, nonNull, retype } from './conversions';
import { checkLiterals } from './literals';
import type { Comparison, Expression } from './typed-tree';

const STRING_ADVICE = new Map([
  ['`+`', 'To join strings, write `&`.'],
  ['`-`', 'After text, a minus sign subtracts from it: write `(-n)`.'],
]);

/** `==`, `!=`, `<` and their like, on operands that have been checked. */
export function compare(
  context: Context,
  node: syntax.Binary,
  left: Expression,
  right: Expression,
): Expression {
  const { operator } = node;
  if (isUnknown(left, right)) return retype(invalid(node), BOOLEAN);
  if (operator === '==') return equality(context, node, left, right);
  if (operator === '!=') return not(equality(context, node, left, right));
  const operands = isOrdered(context, left.type, right.type)
    ? ([left, right] as const)
    : ([exactly(context, left), exactly(context, right)] as const);
  return relation(context, node, operator as syntax.RelationalOperator, ...operands);
}

/** Arithmetic, and `<=>`. */
export function checkBinary(context: Context, node: syntax.Binary): Expression {
  const { operator } = node;
  if (operator !== '<=>') {
    const [left, right] = [checkNumber(context, node.left), checkNumber(context, node.right)];
    return arithmetic(context, node, operator as syntax.ArithmeticOperator, left, right);
  }
  const [left, right] = [context.value(node.left), context.value(node.right)];
  if (isUnknown(left, right)) return retype(invalid(node), INT);
  const asText = !isOrdered(context, left.type, right.type);
  if (asText && left.type.kind !== 'null' && right.type.kind !== 'null') {
    const message = `${show(left.type)} and ${show(right.type)} have no order in common, so their text is compared.`;
    context.reporter.report('ordered-as-text', node, message);
  }
  return { kind: 'order', asText, left: asObject(left), right: asObject(right), type: INT, span: node };
}

export function checkNegation(
  context: Context,
  span: syntax.Expression,
  node: syntax.Expression,
): Expression {
  const value = checkNumber(context, node);
  if (!requireNumber(context, value, '`-`')) return invalid(span);
  const type = arithmeticType(value.type, value.type);
  return { kind: 'negate', operand: operand(context, value, type), type, span };
}

/** Checks an expression that is meant to be a number. */
export function checkNumber(context: Context, node: syntax.Expression): Expression {
  const value = context.value(node);
  return isNumeric(value.type) ? value : exactly(context, value);
}

/** Reports an operand that is no number, unless an earlier error explains it. */
export function requireNumber(context: Context, { type, span }: Expression, user: string): boolean {
  if (isNumeric(type) || type.kind === 'unknown') return isNumeric(type);
  const advice = isObject(type)
    ? 'Give the value its type first: `n = value as Integer`.'
    : isString(type) && STRING_ADVICE.get(user);
  const hint = advice ? ` ${advice}` : '';
  context.error('not-numeric', span, `${user} needs a number, not ${show(type)}.${hint}`);
  return false;
}

function arithmetic(
  context: Context,
  span: syntax.Binary,
  operator: syntax.ArithmeticOperator,
  left: Expression,
  right: Expression,
): Expression {
  // While a recursive template's result is being inferred, its type is unknown, so the other operand
  // decides the type.
  const known = [left, right].filter((each) => !isUnknown(each));
  if (known.length === 0 || !known.every((each) => requireNumber(context, each, `\`${operator}\``)))
    return invalid(span);
  const type = arithmeticType(known[0]!.type, known.at(-1)!.type);
  return {
    kind: 'arithmetic',
    operator,
    left: operand(context, left, type),
    right: operand(context, right, type),
    type,
    span,
  };
}

/** A primitive, or `Number` if the kind is known only at run time. */
function arithmeticType(a: Type, b: Type): Type {
  const [left, right] = [numericName(a), numericName(b)];
  if (left && right) return primitive(widerOf('int', widerOf(left, right)));
  return (left ?? right) === 'double' ? primitive('double') : NUMBER;
}

function operand(context: Context, value: Expression, type: Type): Expression {
  return convert(context, nonNull(value, 'null cannot be used as a number'), type);
}

function equality(context: Context, span: syntax.Binary, left: Expression, right: Expression): Expression {
  checkLiterals(context, left, right.type);
  checkLiterals(context, right, left.type);
  const compareAs = (how: Comparison, change: (operand: Expression) => Expression): Expression => ({
    kind: 'compare',
    operator: '==',
    how,
    left: change(left),
    right: change(right),
    type: BOOLEAN,
    span,
  });
  if (right.kind === 'constant' && right.value === null) return isNull(left);
  if (left.kind === 'constant' && left.value === null) return isNull(right);
  if (isString(left.type) || isString(right.type))
    return compareAs('direct', (each) => convert(context, each, STRING));
  const common = context.types.commonType(left.type, right.type);
  if (primitiveName(common)) return compareAs('direct', (each) => convert(context, each, common));
  return compareAs(isNumeric(left.type) && isNumeric(right.type) ? 'numbers' : 'objects', asObject);
}

function relation(
  context: Context,
  span: syntax.Binary,
  operator: syntax.RelationalOperator,
  left: Expression,
  right: Expression,
): Expression {
  if (!isOrdered(context, left.type, right.type)) {
    return context.error(
      'not-ordered',
      span,
      `\`${operator}\` cannot compare ${show(left.type)} with ${show(right.type)}.`,
    );
  }
  const type = isNumeric(left.type)
    ? arithmeticType(left.type, right.type)
    : context.types.commonType(left.type, right.type);
  const how = primitiveName(type) || isString(type) ? 'direct' : isNumeric(type) ? 'numbers' : 'objects';
  const present = (each: Expression): Expression =>
    convert(context, nonNull(each, 'cannot order null'), type);
  return { kind: 'compare', operator, how, left: present(left), right: present(right), type: BOOLEAN, span };
}

function isOrdered({ types, environment }: Context, a: Type, b: Type): boolean {
  if (a.kind === 'null' || b.kind === 'null') return false;
  const common = types.commonType(a, b);
  if (primitiveName(common) || isNumeric(common) || isString(common)) return true;
  if (types.is(common, CORE_TYPES.date) || types.isEnum(common)) return true;
  const compareTo =
    common.kind === 'class' ? environment.members(common).methods.get('compareTo') : undefined;
  return compareTo?.some(({ declaration }) => !declaration.provider && !declaration.async) ?? false;
}
