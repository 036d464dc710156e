import { type Callable, type TypeRef, simpleName, typeText } from '@samovar/runtime';
import { pageUrl } from '../urls';
import type { Piece } from '../views/code';
import { plain } from './pieces';

type Signature = Pick<Callable, 'name' | 'parameters' | 'returns' | 'varargs' | 'block'>;

/**
 * A type as a template would write it, with each class linked to its page.
 * @param variables the type parameters of the type that declares it
 */
export function typePieces(type: TypeRef, variables?: readonly string[]): Piece[] {
  if (type.kind === 'array') return [...typePieces(type.element, variables), plain('[]')];
  if (type.kind !== 'class') return [{ text: typeText(type, variables), style: 'type' }];
  const name = { text: simpleName(type.name), style: 'type', link: pageUrl('type', { name: type.name }) };
  if (!type.args?.length) return [name];
  return [name, plain('<'), ...withCommas(type.args.map((arg) => typePieces(arg, variables))), plain('>')];
}

export function signaturePieces(signature: Signature, variables?: readonly string[]): Piece[] {
  const { name, parameters, returns, varargs, block } = signature;
  const listed = parameters.map(({ name, type }, at) => {
    const dots = varargs && at === parameters.length - 1 ? '...' : '';
    return [...typePieces(type, variables), plain(`${dots} ${name}`)];
  });
  return [
    ...typePieces(returns, variables),
    plain(' '),
    { text: name, style: 'member' },
    plain('('),
    ...withCommas(listed),
    plain(block ? ') { ... }' : ')'),
  ];
}

function withCommas(items: readonly Piece[][]): Piece[] {
  return items.flatMap((item, at) => (at === 0 ? item : [plain(', '), ...item]));
}
