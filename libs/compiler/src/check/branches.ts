import type * as syntax from '../parse/syntax';
import { isDeclarable, refinementOf } from '../types/type';
import { checkCondition, narrowings } from './conditions';
import type { CheckBody, Context } from './context';
import { type Facts, learn, meet, variablePath } from './facts';
import { type Binding, type Scope, slotOf } from './scope';
import type { Statement } from './typed-tree';
import { conversions, merge, narrow, widen } from './variables';

interface Branch {
  readonly statements: Statement[];
  readonly after: Scope;
  facts: Facts;
}

export function checkIf(context: Context, span: syntax.If, checkBody: CheckBody): Statement {
  const { test, whenTrue, whenFalse } = checkCondition(context, span.test);
  const before = context.scope;

  const branch = (body: syntax.Body | null, outcome: boolean): Branch => {
    context.facts = outcome ? whenTrue : whenFalse;
    context.scope = new Map(before);
    const known = body ? narrowings(context, span.test, outcome) : [];
    const outerCount = context.narrowed.length;
    const casts = known.flatMap(([name, type]) => narrow(context, name, type, span));
    const statements = [...casts, ...checkBody(context, body?.statements ?? [])];
    // Narrowing ends with the branch; an assignment does not.
    widen(context.scope, context.narrowed.splice(outerCount));
    return { statements, after: context.scope, facts: context.facts };
  };
  const [first, second] = [branch(span.then, true), branch(span.otherwise, false)];

  const after: Scope = new Map();
  const assigned: Binding[] = [];
  for (const [name, binding] of first.after) {
    const other = second.after.get(name);
    const merged = other && merge(context, binding, other);
    if (merged) after.set(name, merged);
    if (!merged || merged === before.get(name)) continue;
    assigned.push(merged);
    if (refinementOf(merged.type).nullable) for (const each of [first, second]) notePresence(each, name);
  }
  context.facts = meet(first.facts, second.facts);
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

/**
 * Keeps as a fact that a branch has left a variable not null, which merging the types would lose. After
 * `if (not s) { s = fallback() }`, one way knows that from the assignment and the other from the test.
 */
function notePresence(branch: Branch, name: string): void {
  const { type } = branch.after.get(name)!;
  if (isDeclarable(type) && !type.refinement?.nullable)
    branch.facts = learn(branch.facts, variablePath(name), { isPresent: true });
}
