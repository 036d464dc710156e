import type * as syntax from '../parse/syntax';
import {
  BOOLEAN,
  type Type,
  boxed,
  declarable,
  isNumeric,
  numericName,
  primitiveName,
  show,
} from '../types/type';
import { type Context, invalid, isUnknown } from './context';
import { asObject, convert, defaultValue, isNull, once, retype, unlessNull } from './conversions';
import { readProperty } from './invocations';
import { sizeOf } from './members';
import { resolveType } from './type-names';
import type { Expression } from './typed-tree';

export function not(operand: Expression): Expression {
  return { kind: 'not', operand, type: BOOLEAN, span: operand.span };
}

/** A value as a condition. Null is false; otherwise the static type decides. */
export function truth(context: Context, value: Expression): Expression {
  const { type } = value;
  if (type.kind === 'unknown') return retype(value, BOOLEAN);
  const whenPresent = (test: (present: Expression) => Expression): Expression =>
    unlessNull(context, value, test);
  if (primitiveName(type) === 'boolean') return whenPresent((present) => retype(present, BOOLEAN));
  if (isNumeric(type)) return whenPresent(isNonZero);
  if (sizeOf(context, value)) return whenPresent((present) => isNonZero(sizeOf(context, present)!));
  const isTrue = type.kind === 'class' ? context.environment.members(type).methods.get('isTrue') : undefined;
  const own = isTrue?.find(
    ({ parameters, returns }) => parameters.length === 0 && primitiveName(returns) === 'boolean',
  );
  if (!own) return not(isNull(value));
  return whenPresent((present) => truth(context, readProperty(context, value.span, own, present)));
}

function isNonZero(left: Expression): Expression {
  const { span } = left;
  const name = numericName(left.type);
  const right = defaultValue({ kind: 'primitive', name: name ?? 'int' }, span);
  return not({
    kind: 'compare',
    operator: '==',
    how: name ? 'direct' : 'numbers',
    left,
    right,
    type: BOOLEAN,
    span,
  });
}

export function checkCondition(context: Context, node: syntax.Expression): Expression {
  return truth(context, context.value(node));
}

/** `c ? a : b` and `a ?: b`. */
export function checkConditional(context: Context, span: syntax.Conditional): Expression {
  const first = context.value(span.test);
  const given = span.then && context.value(span.then);
  const otherwise = context.value(span.otherwise);
  const choose = (test: Expression, then: Expression): Expression => {
    const type = context.types.commonType(then.type, otherwise.type);
    const arms = { then: convert(context, then, type), otherwise: convert(context, otherwise, type) };
    return { kind: 'conditional', test: truth(context, test), ...arms, type, span };
  };
  return given ? choose(first, given) : once(context, first, (value) => choose(value, value));
}

export function checkIsa(context: Context, span: syntax.Isa): Expression {
  const operand = context.value(span.operand);
  const tested = boxed(resolveType(context, span.type));
  if (span.operand.kind !== 'variable') {
    return context.error('bad-isa', span.operand, '`isa` tests a variable. Assign this value to one first.');
  }
  if (isUnknown(operand) || tested.kind === 'unknown') return retype(invalid(span), BOOLEAN);
  const known = boxed(operand.type);
  if (context.types.isSubtype(known, tested)) return not(isNull(operand));
  if (!context.types.isSubtype(tested, known)) {
    return context.error('bad-isa', span, `A value of type ${show(operand.type)} is never ${show(tested)}.`);
  }
  return { kind: 'isa', operand: asObject(operand), tested: declarable(tested), type: BOOLEAN, span };
}

/** The variables whose types are known more exactly when a condition has come out as `outcome`. */
export function narrowings(context: Context, node: syntax.Expression, outcome: boolean): [string, Type][] {
  if (node.kind === 'group') return narrowings(context, node.operand, outcome);
  if (node.kind === 'unary' && node.operator === 'not') return narrowings(context, node.operand, !outcome);
  if (node.kind === 'binary' && node.operator === (outcome ? 'and' : 'or')) {
    return [...narrowings(context, node.left, outcome), ...narrowings(context, node.right, outcome)];
  }
  if (node.kind !== 'isa' || node.operand.kind !== 'variable' || !outcome) return [];
  // Any error in the type has been reported with the condition.
  const { count } = context.reporter;
  const type = boxed(resolveType(context, node.type));
  context.reporter.rewind(count);
  return [[node.operand.name, type]];
}
