import { CORE_TYPES, type TypeRef } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import { INT, LONG, OBJECT, type Type, isClass, isObject, numericName, show } from '../types/type';
import { type CheckBody, type Context, invalid, isUnknown } from './context';
import { convert, readElement } from './conversions';
import { requireNumber } from './operators';
import { endPass, repeating } from './promotion';
import { resolveType } from './type-names';
import type { Expression, Statement } from './typed-tree';
import { assign } from './variables';

export function checkForeach(context: Context, span: syntax.Foreach, checkBody: CheckBody): Statement {
  const { name, reverse } = span;
  const source = context.value(span.source);
  const end = span.rangeEnd && context.value(span.rangeEnd);
  const declared = span.type && resolveType(context, span.type);
  const slot = context.frame.temporary();
  const held = (type: Type): Expression => ({ kind: 'read', slot, type, span: name });

  const bodyOver = (element: Expression): Statement[] =>
    repeating(context, true, span, () => {
      if (context.scope.get(name.text)?.isLoopVariable) {
        context.error(
          'loop-variable',
          name,
          `An outer loop already uses \`${name.text}\`. Choose another name.`,
        );
      }
      const store = assign(context, name.text, element, declared, span);
      context.scope.set(name.text, { ...context.scope.get(name.text)!, isLoopVariable: true });
      return [store, ...checkBody(context, span.body.statements)];
    });

  if (end) {
    const type = numericName(source.type) === 'long' || numericName(end.type) === 'long' ? LONG : INT;
    const isSound = requireNumber(context, source, 'A range') && requireNumber(context, end, 'A range');
    const bound = (value: Expression): Expression =>
      isSound ? convert(context, value, type) : invalid(span);
    return {
      kind: 'range',
      from: bound(source),
      to: bound(end),
      slot,
      reverse,
      body: bodyOver(held(type)),
      span,
    };
  }
  const type = visitedType(context, source, reverse);
  // Type arguments are never checked, so `as` may name any element type, whatever the collection was
  // declared to hold.
  const isRetyped =
    type && declared && source.type.kind !== 'array' && !context.types.areRelated(type, declared);
  const element = type
    ? readElement(context, source, held(OBJECT), isRetyped ? OBJECT : type)
    : invalid(span);
  return { kind: 'each', source, slot, reverse, body: bodyOver(element), span };
}

function visitedType(context: Context, source: Expression, reverse: boolean): TypeRef | undefined {
  const { types } = context;
  const { type, span } = source;
  if (isUnknown(source)) return undefined;
  if (type.kind === 'null') return OBJECT;
  if (reverse && isClass(type, CORE_TYPES.collection)) {
    context.error(
      'not-iterable',
      span,
      'A `Collection` has no order to reverse. Declare it a `List` or a `Set`.',
    );
  }
  const element = types.isMap(type) ? types.argument(type, CORE_TYPES.map, 0) : types.elementType(type);
  if (!element) {
    const hint = isObject(type) ? ' Give the value its type first: `items = value as List`.' : '';
    context.error(
      'not-iterable',
      span,
      `\`foreach\` visits an array, a collection, a map or a range, not ${show(type)}.${hint}`,
    );
  }
  return element;
}

export function checkJump(context: Context, kind: 'break' | 'continue', span: syntax.Statement): Statement[] {
  if (context.repetition?.isLoop) return [...endPass(context, span), { kind, span }];
  const problem = context.repetition
    ? 'cannot leave a block that is passed to a call'
    : 'belongs inside `foreach`';
  context.error('misplaced-jump', span, `\`${kind}\` ${problem}.`);
  return [];
}
