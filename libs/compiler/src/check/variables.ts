import type { Span } from '../diagnostics/source-text';
import type * as syntax from '../parse/syntax';
import { type Type, boxed, declarable, isNumeric, isString, sameType, show } from '../types/type';
import { adapt, adaptationCost } from './adaptation';
import { checkCondition, isTest } from './conditions';
import type { Context } from './context';
import { asObject, cast, convert, defaultValue, mapElements, retype } from './conversions';
import { type Outcomes, forget, learn } from './facts';
import { checkLiterals } from './literals';
import { type Binding, type Narrowing, type Scope, slotOf } from './scope';
import { resolveType } from './type-names';
import type { Expression, Statement } from './typed-tree';

export function checkAssignment(context: Context, node: syntax.Assignment): Statement[] {
  const { name } = node;
  const declared = node.type && resolveType(context, node.type);
  const { facts } = context;
  const outcome = node.value && isTest(node.value) ? checkCondition(context, node.value) : undefined;
  let value = outcome?.test ?? (node.value && context.value(node.value));
  if (!value && declared?.kind === 'primitive') {
    const message = `${show(declared)} cannot be null, so \`${name.text}\` needs a value. Give it one, or declare it ${show(boxed(declared))}.`;
    value = context.error('type-mismatch', node, message);
  }
  if (context.scope.get(name.text)?.isLoopVariable) {
    context.error('loop-variable', name, `\`${name.text}\` is a loop variable, so it cannot be assigned.`);
    return [];
  }
  const store = assign(context, name.text, value ?? defaultValue(boxed(declared!), node), declared, node);
  if (outcome && (outcome.whenTrue !== facts || outcome.whenFalse !== facts))
    remember(context, name.text, outcome);
  return [store];
}

/** After `hasImage = story.image != null`, a test of the variable shows what that comparison did. */
function remember(context: Context, name: string, outcomes: Outcomes): void {
  const implies = { whenTrue: forget(outcomes.whenTrue, name), whenFalse: forget(outcomes.whenFalse, name) };
  const others = [...implies.whenTrue.values(), ...implies.whenFalse.values()].flatMap(
    ({ variables }) => variables,
  );
  context.facts = learn(
    context.facts,
    { key: name, variables: [...new Set([name, ...others])] },
    { implies },
  );
}

/** Gives a variable a value, and with it a type: the declared one if there is one, else the value's. */
export function assign(
  context: Context,
  name: string,
  value: Expression,
  declaring: Type | null,
  span: Span,
): Statement {
  const earlier = context.scope.get(name);
  const declared = declaring ?? earlier?.declared ?? null;
  const fitted = declared ? fit(context, value, declared) : value;
  const binding = {
    name,
    type: fitted.type,
    origin: earlier?.origin ?? span,
    frame: earlier?.frame ?? context.frame,
    declared,
    isLoopVariable: false,
  };
  context.scope.set(name, binding);
  context.observer?.assignment(span, binding);
  context.facts = forget(context.facts, name);
  return { kind: 'store', slot: slotOf(binding), value: fitted, span };
}

/**
 * Fits a value to a variable's declared type. A subtype is taken as it is and a supertype is cast; nothing
 * else is converted.
 */
function fit(context: Context, value: Expression, declared: Type): Expression {
  const { types } = context;
  const { type, span } = value;
  if (type.kind === 'unknown' || declared.kind === 'unknown') return retype(value, declared);
  checkLiterals(context, value, declared);
  const nullForPrimitive = type.kind === 'null' && declared.kind === 'primitive';
  if (!nullForPrimitive && types.isSubtype(boxed(type), boxed(declared)))
    return convert(context, value, declared);
  if (!nullForPrimitive && types.isSubtype(boxed(declared), boxed(type)))
    return cast(context, asObject(value), declared);
  // An application's `T[]` is a list, and is accepted for an array too.
  if (declared.kind === 'array' && types.isList(type)) {
    const [from, to] = [boxed(types.elementType(type)!), boxed(declared.element)];
    if (types.isSubtype(from, to) || types.isSubtype(to, from))
      return mapElements(context, value, declared, (each) => fit(context, each, declared.element));
  }
  if (types.isBean(declared) && adaptationCost(context, value, declarable(declared)) !== undefined)
    return convert(context, adapt(context, value, declarable(declared)), declared);
  const message = `${show(type)} does not fit the declared type ${show(declared)}.${mismatchHint(type, declared)}`;
  return retype(context.error('type-mismatch', span, message), declared);
}

function mismatchHint(type: Type, declared: Type): string {
  if (isString(declared)) return " To make text of it, write `'' & value`.";
  return isNumeric(type) && isNumeric(declared) ? ' A declared type never converts a number.' : '';
}

/** Gives a variable a more exact type inside one branch. */
export function narrow(context: Context, name: string, type: Type, span: Span): Statement[] {
  const wide = context.scope.get(name);
  if (!wide) return [];
  const { types } = context;
  const isNarrower = types.isSubtype(type, wide.type) && !types.isSubtype(wide.type, type);
  if (!isNarrower && type.kind !== 'unknown') return [];
  const narrowed = { ...wide, type };
  context.narrowed.push({ narrowed, wide });
  context.scope.set(name, narrowed);
  if (slotOf(narrowed) === slotOf(wide)) return [];
  return [
    { kind: 'store', slot: slotOf(narrowed), value: cast(context, asObject(read(wide, span)), type), span },
  ];
}

/** Undoes narrowings, except of variables that have been assigned since. */
export function widen(scope: Scope, narrowings: readonly Narrowing[]): void {
  for (const { narrowed, wide } of narrowings.toReversed()) {
    if (scope.get(wide.name) === narrowed) scope.set(wide.name, wide);
  }
}

/** Merges the bindings that a variable has on two paths, where those paths meet. */
export function merge(context: Context, a: Binding, b: Binding): Binding {
  if (a === b) return a;
  context.observer?.merge(a, b);
  const declared = a.declared && b.declared && sameType(a.declared, b.declared) ? a.declared : null;
  return { ...a, type: context.types.commonType(a.type, b.type), declared };
}

/** The assignments that convert the variables of one scope to the types that they have in another. */
export function conversions(context: Context, from: Scope, to: Scope, span: Span): Statement[] {
  const stores: Statement[] = [];
  for (const [name, target] of to) {
    const source = from.get(name);
    if (!source || source === target || slotOf(source) === slotOf(target)) continue;
    // In a pass that is about to be checked again with wider types, there may be no such conversion.
    if (!sameType(context.types.commonType(source.type, target.type), target.type)) continue;
    stores.push({
      kind: 'store',
      slot: slotOf(target),
      value: convert(context, read(source, span), target.type),
      span,
    });
  }
  return stores;
}

function read(binding: Binding, span: Span): Expression {
  return { kind: 'read', slot: slotOf(binding), type: binding.type, span };
}
