import type { BlockValue, Body, Expression, Statement, Template } from './syntax';

export type SyntaxNode = Statement | Expression | BlockValue;

/** The statements and expressions directly inside a node, in the order in which they are written. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  if ('operand' in node) return [node.operand];
  switch (node.kind) {
    case 'expression':
      return [node.expression];
    case 'assign':
      return node.value ? [node.value] : [];
    case 'if':
      return [node.test, ...node.then.statements, ...statementsOf(node.otherwise)];
    case 'foreach':
      return [node.source, ...(node.rangeEnd ? [node.rangeEnd] : []), ...node.body.statements];
    case 'block':
      return node.statements;
    case 'concat':
      return node.parts;
    case 'binary':
      return [node.left, node.right];
    case 'conditional':
      return [node.test, ...(node.then ? [node.then] : []), node.otherwise];
    case 'member':
      return [node.target, ...(node.args?.values ?? []), ...statementsOf(node.args?.block)];
    case 'index':
      return [node.target, node.index];
    case 'function':
      return [...node.args.values, ...statementsOf(node.args.block)];
    case 'call':
      return [...node.args.items.map(({ value }) => value), ...statementsOf(node.args.block)];
    case 'array':
    case 'map':
      return node.elements;
    default:
      return [];
  }
}

/** Visits every node, parents first. `path` ends with the node, and changes after the visit. */
export function walk(
  { header, statements }: Template,
  visit: (node: SyntaxNode, path: readonly SyntaxNode[]) => void,
): void {
  const path: SyntaxNode[] = [];
  const enter = (node: SyntaxNode): void => {
    path.push(node);
    visit(node, path);
    childrenOf(node).forEach(enter);
    path.pop();
  };
  for (const { defaultValue } of header?.parameters ?? []) if (defaultValue) enter(defaultValue);
  statements.forEach(enter);
}

/** The innermost node that holds the character at `offset`, after all the nodes around it. */
export function pathAt(tree: Template, offset: number): SyntaxNode[] {
  let found: SyntaxNode[] = [];
  walk(tree, ({ start, end }, path) => {
    if (start <= offset && offset < end) found = [...path];
  });
  return found;
}

function statementsOf(body: Body | null | undefined): readonly Statement[] {
  return body?.statements ?? [];
}
