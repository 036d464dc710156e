import type { Expression, Invoke } from '../check/typed-tree';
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

/** Whether an argument is the URL of a redirect, and may be literals with data between them. */
export function isRedirectUrl({ operation, args }: Invoke, index: number): boolean {
  const { name, native } = operation.declaration;
  const [first] = args;
  const setsLocation =
    name === 'setHeader' && first?.kind === 'literal' && /^(?:location|hx-redirect)$/i.test(first.text);
  const isUrl = native === true && (name === 'sendRedirect' || (setsLocation && index === 1));
  const { kind, type } = args[index]!;
  return isUrl && isString(type) && kind !== 'literal' && kind !== 'invoke';
}
