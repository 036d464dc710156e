import type * as syntax from '../parse/syntax';
import { checkCondition, narrowings } from './conditions';
import type { CheckBody, Context } from './context';
import { type Binding, type Scope, slotOf } from './scope';
import type { Statement } from './typed-tree';
import { conversions, merge, narrow, widen } from './variables';

export function checkIf(context: Context, span: syntax.If, checkBody: CheckBody): Statement {
  const test = checkCondition(context, span.test);
  const before = context.scope;

  const branch = (body: syntax.Body | null, outcome: boolean): { statements: Statement[]; after: Scope } => {
    context.scope = new Map(before);
    const known = body ? narrowings(context, span.test, outcome) : [];
    const outerCount = context.narrowed.length;
    const casts = known.flatMap(([name, type]) => narrow(context, name, type, span));
    const statements = [...casts, ...checkBody(context, body?.statements ?? [])];
    // Narrowing ends with the branch; an assignment does not.
    widen(context.scope, context.narrowed.splice(outerCount));
    return { statements, after: context.scope };
  };
  const [first, second] = [branch(span.then, true), branch(span.otherwise, false)];

  const after: Scope = new Map();
  const assigned: Binding[] = [];
  for (const [name, binding] of first.after) {
    const other = second.after.get(name);
    const merged = other && merge(context, binding, other);
    if (merged) after.set(name, merged);
    if (merged && merged !== before.get(name)) assigned.push(merged);
  }
  context.scope = after;
  return {
    kind: 'if',
    test,
    then: [...first.statements, ...conversions(context, first.after, after, span)],
    otherwise: [...second.statements, ...conversions(context, second.after, after, span)],
    assigns: assigned.map((binding) => ({ slot: slotOf(binding), type: binding.type })),
    span,
  };
}
