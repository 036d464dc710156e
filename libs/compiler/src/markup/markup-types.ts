import type { Expression } from '../check/typed-tree';
import { isObject, isString } from '../types/type';

/** Whether this node itself, whatever its operands are, can give a string that remembers its markup. */
export function mayBeMarkup(node: Expression): boolean {
  const { type } = node;
  if (!isString(type) && !isObject(type)) return false;
  if (node.kind === 'invoke') return givesMarkup(node) && node.operation.declaration.native === true;
  return ['read', 'call', 'cast', 'text', 'import'].includes(node.kind);
}

/** Whether a function is declared to give `Html`, or the runtime's `Text`. */
export function givesMarkup({ type }: Expression): boolean {
  return type.kind === 'class' && type.form === 'html';
}
