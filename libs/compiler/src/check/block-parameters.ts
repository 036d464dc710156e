import { isBlockType } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import type * as syntax from '../parse/syntax';
import type { Context } from './context';
import { blocksOf, operandsOf, partsOf } from './operands';
import { slotOf } from './scope';
import type { Expression, Parameter, Slot, Statement } from './typed-tree';

// A parameter of type `Substitution` can be printed, tested and passed to another template, and nothing
// else. So its block, which shares the variables of the template that wrote it, cannot outlive the call.

/** The slot of the block parameter that an expression names, if it names one. */
export function blockNamedBy(context: Context, node: syntax.Expression): Slot | undefined {
  if (node.kind === 'group') return blockNamedBy(context, node.operand);
  const binding = node.kind === 'variable' ? context.scope.get(node.name) : undefined;
  return binding && isBlockType(binding.type) ? slotOf(binding) : undefined;
}

/** A statement such as `head ?: 'Untitled'`, which may print a block, as the `if` that it stands for. */
export function blockChoice(context: Context, node: syntax.Expression): syntax.If | undefined {
  if (node.kind === 'group') return blockChoice(context, node.operand);
  if (node.kind !== 'conditional') return undefined;
  const { test, start, end } = node;
  const arms = [node.then ?? test, node.otherwise] as const;
  if (!arms.some((arm) => blockNamedBy(context, arm) ?? blockChoice(context, arm))) return undefined;
  // `a ?: b` evaluates `a` once, which an `if` can match only where `a` is a variable.
  if (!node.then && test.kind !== 'variable') return undefined;
  const [then, otherwise] = arms.map((expression): syntax.Body => {
    const span = { start: expression.start, end: expression.end };
    return { statements: [{ kind: 'expression', expression, ...span }], ...span };
  });
  return { kind: 'if', test, then: then!, otherwise: otherwise!, start, end };
}

/** Reports each use of a block parameter as a value, and each assignment to one. */
export function checkBlockUses(
  context: Context,
  parameters: readonly Parameter[],
  body: readonly Statement[],
): void {
  const blocks = new Set(parameters.filter(({ type }) => isBlockType(type)).map(({ slot }) => slot));
  if (blocks.size === 0) return;
  const heldIn = (node: Expression): string | undefined => {
    if (node.kind === 'retype') return heldIn(node.operand);
    return node.kind === 'read' && blocks.has(node.slot) ? node.slot.name : undefined;
  };
  const refuse = (name: string, span: Span): void => {
    const message = `\`${name}\` is a block, so it can only be printed, tested, or passed to a template that takes a \`Substitution\`. For what it prints, write \`capture() { ${name} }\`.`;
    context.error('block-as-value', span, message);
  };

  const visit = (node: Expression): void => {
    const name = heldIn(node);
    if (name !== undefined) return refuse(name, node.span);
    for (const operand of operandsOf(node)) {
      const isPassedOn = node.kind === 'call' && isBlockType(operand.type);
      const isAllowed = heldIn(operand) !== undefined && (isPassedOn || node.kind === 'isNull');
      if (!isAllowed) visit(operand);
    }
    for (const block of blocksOf(node)) block.body.forEach(visitStatement);
  };
  const visitStatement = (node: Statement): void => {
    if (node.kind === 'store' && blocks.has(node.slot)) return refuse(node.slot.name, node.span);
    const { values, bodies } = partsOf(node);
    const [assignment] = node.kind === 'if' && node.test.kind === 'isOmitted' ? node.then : [];
    if (assignment?.kind === 'store' && blocks.has(assignment.slot)) {
      if (heldIn(assignment.value) === undefined) visit(assignment.value);
      return;
    }
    values.forEach(visit);
    for (const statements of bodies) statements.forEach(visitStatement);
  };
  body.forEach(visitStatement);
}
