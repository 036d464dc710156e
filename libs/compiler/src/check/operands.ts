import type { Expression, FunctionBody, Statement } from './typed-tree';

const NONE: readonly never[] = [];

/** The expressions directly inside one, in the order in which they are evaluated. Blocks are not included. */
export function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    // Most nodes are leaves, and `in` is slow on nodes of so many shapes.
    case 'read':
    case 'literal':
    case 'constant':
      return NONE;
    case 'let':
      return [node.value, node.body];
    case 'conditional':
      return [node.test, node.then, node.otherwise];
    case 'concat':
      return node.parts;
    case 'array':
      return node.elements;
    case 'map':
      return node.keysAndValues;
    case 'object':
      return node.values;
    case 'element':
    case 'entry':
      return [node.container, node.key];
    case 'enumValueOf':
      return [node.name];
    case 'mapping':
      return [node.source, node.each];
    case 'invoke':
      return node.receiver ? [node.receiver, ...node.args] : node.args;
    case 'call':
      return node.args;
    default:
      if ('operand' in node) return [node.operand];
      return 'left' in node ? [node.left, node.right] : NONE;
  }
}

/** The blocks directly inside an expression. */
export function blocksOf(node: Expression): readonly FunctionBody[] {
  if (node.kind === 'block') return [node.body];
  return (node.kind === 'call' || node.kind === 'invoke') && node.block ? [node.block] : NONE;
}

/** The expressions and the lists of statements directly inside a statement. */
export function partsOf(node: Statement): {
  readonly values: readonly Expression[];
  readonly bodies: readonly (readonly Statement[])[];
} {
  switch (node.kind) {
    case 'if':
      return { values: [node.test], bodies: [node.then, node.otherwise] };
    case 'range':
      return { values: [node.from, node.to], bodies: [node.body] };
    case 'each':
      return { values: [node.source], bodies: [node.body] };
    default:
      return { values: 'value' in node ? [node.value] : [], bodies: [] };
  }
}
