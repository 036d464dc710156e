import { type Literal, type TypeRef, casesOf } from '@samovar/runtime';
import { nearest } from '../diagnostics/suggest';
import { type Type, isDeclarable, isNumeric, isString } from '../types/type';
import type { Context } from './context';
import type { Expression } from './typed-tree';

const MAX_MEMBERS_SHOWN = 12;

/** An expression as it was written, without the conversions that change only its static type. */
export function written(node: Expression): Expression {
  return node.kind === 'retype' ? written(node.operand) : node;
}

/** The value of a literal, or undefined for any other expression. */
export function constantOf(node: Expression): Literal | null | undefined {
  if (node.kind === 'literal') return node.text;
  if (node.kind === 'constant') return typeof node.value === 'bigint' ? Number(node.value) : node.value;
  const negated = node.kind === 'negate' ? constantOf(node.operand) : undefined;
  return typeof negated === 'number' ? -negated : undefined;
}

/** Reports each literal in `value` that a place of this type, such as `'home' | 'search'`, cannot hold. */
export function checkLiterals(context: Context, value: Expression, type: Type): void {
  if (!isDeclarable(type)) return;
  const node = written(value);
  if (node.kind === 'let') return checkLiterals(context, node.body, type);
  if (node.kind === 'conditional') {
    checkLiterals(context, node.then, type);
    return checkLiterals(context, node.otherwise, type);
  }
  if (node.kind === 'array') {
    const element = context.types.elementType(type);
    return node.elements.forEach((each) => element && checkLiterals(context, each, element));
  }
  const constant = constantOf(node);
  if (typeof constant !== 'string' && typeof constant !== 'number') return;
  const members = membersLike(context, constant, type);
  if (!members?.length || members.some((member) => String(member) === String(constant))) return;

  const near = nearest(
    String(constant),
    members.filter((member) => typeof member === 'string'),
  );
  const shown = members
    .toSorted((a, b) => +(a > b) - +(a < b))
    .slice(0, MAX_MEMBERS_SHOWN)
    .map(quoted);
  if (members.length > shown.length) shown.push(`and ${members.length - shown.length} more`);
  const advice = near === undefined ? '' : ` Did you mean ${quoted(near)}?`;
  const message = `${quoted(constant)} is not among the values that are possible here: ${shown.join(', ')}.${advice}`;
  context.reporter.report('impossible-literal', node.span, message);
}

/** The values of a type that a constant could be meant for. Undefined if there is no end to them. */
export function membersLike(
  { types }: Context,
  constant: Literal,
  type: TypeRef,
): readonly Literal[] | undefined {
  const isText = typeof constant === 'string';
  if (type.kind === 'class' && types.isEnum(type))
    return isText ? types.hierarchy.get(type.name)!.constants?.map(({ name }) => name) : undefined;
  if (!type.refinement?.cases) return type.refinement?.literals;
  if (casesOf(type).some((each) => types.isEnum(each))) return undefined;
  const alike = casesOf(type).filter(isText ? isString : isNumeric);
  const isClosed = alike.every(({ refinement }) => refinement?.literals);
  return isClosed ? alike.flatMap(({ refinement }) => refinement!.literals!) : undefined;
}

function quoted(literal: Literal): string {
  return typeof literal === 'string' ? `\`'${literal}'\`` : `\`${literal}\``;
}
