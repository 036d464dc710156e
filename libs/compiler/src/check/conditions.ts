import { simpleName } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import { isSpecialCollection } from '../types/java-names';
import {
  BOOLEAN,
  NUMBER,
  type Type,
  boxed,
  declarable,
  isNumeric,
  isObject,
  numericName,
  primitiveName,
  refinementOf,
  show,
} from '../types/type';
import { exactly } from './cases';
import { type Context, invalid, isUnknown } from './context';
import { asObject, convert, defaultValue, isNull, once, retype, unlessNull } from './conversions';
import { type Outcomes, meet, narrowed } from './facts';
import { readProperty } from './invocations';
import { sizeOf } from './members';
import { comparisonOutcomes, isaOutcomes, swapped, truthOutcomes } from './narrowing';
import { compare } from './operators';
import { resolveType } from './type-names';
import type { Expression } from './typed-tree';

export function not(operand: Expression): Expression {
  return { kind: 'not', operand, type: BOOLEAN, span: operand.span };
}

/** A value as a condition. Null is false; otherwise the static type decides. */
function truth(context: Context, value: Expression): Expression {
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

/** A condition, and what each of its outcomes shows. */
export interface Test extends Outcomes {
  readonly test: Expression;
}

export function checkCondition(context: Context, node: syntax.Expression): Test {
  if (node.kind === 'group') return checkCondition(context, node.operand);
  if (node.kind === 'isa') return checkIsa(context, node);
  if (node.kind === 'unary' && node.operator === 'not') {
    const inner = checkCondition(context, node.operand);
    return { test: not(inner.test), ...swapped(inner) };
  }
  if (node.kind !== 'binary' || !isTest(node)) return asTest(context, node, context.value(node));
  if (node.operator === 'and' || node.operator === 'or') return checkLogical(context, node, node.operator);
  const [left, right] = [context.value(node.left), context.value(node.right)];
  const test = compare(context, node, left, right);
  // Where nothing is refined, as on a site without TypeScript, there is nothing to narrow.
  if (context.refinedTypes.size === 0) return { test, whenTrue: context.facts, whenFalse: context.facts };
  return { test, ...comparisonOutcomes(context, node, left, right) };
}

const TEST_OPERATORS = new Set(['and', 'or', '==', '!=', '<', '<=', '>', '>=']);

/** Whether an expression is one whose value is the outcome of a test. */
export function isTest(node: syntax.Expression): boolean {
  if (node.kind === 'group') return isTest(node.operand);
  if (node.kind === 'binary') return TEST_OPERATORS.has(node.operator);
  return node.kind === 'isa' || (node.kind === 'unary' && node.operator === 'not');
}

function asTest(context: Context, node: syntax.Expression, given: Expression): Test {
  // As an `Object`, even `false` is true. Sites may rely on that, so only strict ones test the exact type.
  const value = context.site.strict && isObject(given.type) ? exactly(context, given) : given;
  return { test: truth(context, value), ...truthOutcomes(context, node, value.type) };
}

function checkLogical(context: Context, span: syntax.Binary, operator: 'and' | 'or'): Test {
  const left = checkCondition(context, span.left);
  const isAnd = operator === 'and';
  const right = context.assuming(isAnd ? left.whenTrue : left.whenFalse, () =>
    checkCondition(context, span.right),
  );
  return {
    test: { kind: 'logical', operator, left: left.test, right: right.test, type: BOOLEAN, span },
    whenTrue: isAnd ? right.whenTrue : meet(left.whenTrue, right.whenTrue),
    whenFalse: isAnd ? meet(left.whenFalse, right.whenFalse) : right.whenFalse,
  };
}

/** `c ? a : b` and `a ?: b`. */
export function checkConditional(context: Context, span: syntax.Conditional): Expression {
  const choose = ({ test, whenFalse }: Test, then: Expression): Expression => {
    const otherwise = context.assuming(whenFalse, () => context.value(span.otherwise));
    const type = context.types.commonType(then.type, otherwise.type);
    const arms = { then: convert(context, then, type), otherwise: convert(context, otherwise, type) };
    return { kind: 'conditional', test, ...arms, type, span };
  };
  const { then } = span;
  if (then) {
    const condition = checkCondition(context, span.test);
    return choose(
      condition,
      context.assuming(condition.whenTrue, () => context.value(then)),
    );
  }
  return once(context, context.value(span.test), (value) =>
    choose(asTest(context, span.test, value), { ...value, type: narrowed(value.type, { isPresent: true }) }),
  );
}

function checkIsa(context: Context, span: syntax.Isa): Test {
  const operand = context.value(span.operand);
  const tested = boxed(resolveType(context, span.type));
  if (span.operand.kind !== 'variable') {
    const message = '`isa` tests a variable. Assign this value to one first.';
    const test = retype(context.error('bad-isa', span.operand, message), BOOLEAN);
    return { test, whenTrue: context.facts, whenFalse: context.facts };
  }
  warnOfMergedClass(context, span.type.name, tested);
  const test = isa(context, span, operand, tested);
  return { test, ...isaOutcomes(context, span.operand.name, operand.type, tested) };
}

function warnOfMergedClass(context: Context, name: syntax.Name, tested: Type): void {
  if (tested.kind !== 'class' || !isSpecialCollection(name.text, tested.name)) return;
  const message = `\`${name.text}\` is no class of its own here, so this test is true for any \`${simpleName(tested.name)}\`.`;
  context.reporter.report('differs-from-java', name, message);
}

function isa(context: Context, span: syntax.Isa, operand: Expression, tested: Type): Expression {
  const { types } = context;
  if (isUnknown(operand) || tested.kind === 'unknown') return retype(invalid(span), BOOLEAN);
  const known = boxed(operand.type);
  const has = (type: Type): Expression =>
    types.isSubtype(known, type)
      ? not(isNull(operand))
      : { kind: 'isa', operand: asObject(operand), tested: declarable(type), type: BOOLEAN, span };

  // A union's Tea type may hold more than its members, so it is they that are tested.
  const cases = refinementOf(tested).cases?.map((each) => (isNumeric(each) ? NUMBER : boxed(each)));
  const possible = (cases ?? [tested]).filter((type) => types.areRelated(type, known));
  if (possible.length > 0) {
    return possible
      .map(has)
      .reduce((left, right) => ({ kind: 'logical', operator: 'or', left, right, type: BOOLEAN, span }));
  }
  if (types.areRelated(tested, known)) return has(tested);
  const message = `A value of type ${show(operand.type)} is never ${show(tested)}.`;
  return retype(context.error('bad-isa', span, message), BOOLEAN);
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
