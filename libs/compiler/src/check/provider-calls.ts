import { blocksOf, operandsOf, partsOf } from './operands';
import type { CheckedTemplate, Expression, Invoke, Statement } from './typed-tree';

/**
 * Finds a template's calls to one group of built-in functions, whose arguments name things outside the template.
 * @param requires the template's requirements, which tell cheaply whether there is anything to find
 */
export function callsTo(provider: string, template: CheckedTemplate, requires: readonly string[]): Invoke[] {
  const calls: Invoke[] = [];
  const visit = (node: Expression): void => {
    if (node.kind === 'invoke' && node.operation.declaration.provider === provider) calls.push(node);
    operandsOf(node).forEach(visit);
    for (const { body } of blocksOf(node)) body.forEach(visitStatement);
  };
  const visitStatement = (node: Statement): void => {
    const { values, bodies } = partsOf(node);
    values.forEach(visit);
    bodies.flat().forEach(visitStatement);
  };
  if (requires.some((line) => line.endsWith(provider))) template.body.forEach(visitStatement);
  return calls;
}

/** The values that an argument may have: `a ? 'x' : 'y'` has two. */
export function choicesOf(node: Expression): Expression[] {
  const value = unconverted(node);
  return value.kind === 'conditional' ? [...choicesOf(value.then), ...choicesOf(value.otherwise)] : [value];
}

export function unconverted(node: Expression): Expression {
  return node.kind === 'retype' || node.kind === 'nonNull' ? unconverted(node.operand) : node;
}
