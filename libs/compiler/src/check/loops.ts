import { CORE_TYPES, type TypeRef } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import { INT, LONG, OBJECT, type Type, isClass, isObject, numericName, show } from '../types/type';
import { type CheckBody, type Context, invalid, isUnknown } from './context';
import { convert, readElement } from './conversions';
import { UNREACHABLE } from './facts';
import { elementsOf } from './members';
import { present } from './narrowing';
import { checkNumber, requireNumber } from './operators';
import { endPass, repeating } from './promotion';
import { resolveType } from './type-names';
import type { Expression, Loop, Slot, Statement } from './typed-tree';
import { assign } from './variables';

export function checkForeach(context: Context, span: syntax.Foreach, checkBody: CheckBody): Statement {
  const { key, name, reverse } = span;
  const source = span.rangeEnd
    ? checkNumber(context, span.source)
    : elementsOf(context, context.value(span.source));
  const end = span.rangeEnd && checkNumber(context, span.rangeEnd);
  const slot = context.frame.temporary();
  const isMap = !end && context.types.isMap(source.type);
  const companion = key && ({ slot: context.frame.temporary(), holds: isMap ? 'value' : 'index' } as const);
  const held = (slot: Slot, type: Type): Expression => ({ kind: 'read', slot, type, span: name });

  const element = (variable: syntax.LoopVariable, from: Slot, type: TypeRef | undefined): Variable => {
    const declared = variable.type && resolveType(context, variable.type);
    // Type arguments are never checked, so `as` may name any element type, whatever the collection was
    // declared to hold.
    const isRetyped =
      type && declared && source.type.kind !== 'array' && !context.types.areRelated(type, declared);
    const value = type
      ? readElement(context, source, held(from, OBJECT), isRetyped ? OBJECT : type)
      : invalid(span);
    return { name: variable.name, declared, value };
  };
  const index: Variable[] =
    key && companion
      ? [
          {
            name: key.name,
            declared: null,
            value: isUnknown(source) ? invalid(span) : held(companion.slot, INT),
          },
        ]
      : [];
  if (key?.type && !isMap && !isUnknown(source))
    context.error('type-mismatch', key.type, 'An index is an `int`, and takes no `as`.');

  const loopOver = (variables: readonly Variable[]): Loop & { span: syntax.Foreach } => {
    const body = repeating(context, true, span, () => {
      // A loop over null makes no pass.
      context.facts = present(context, span.source);
      const stores = variables.map((variable) => assignLoopVariable(context, variable, span));
      return [...stores, ...checkBody(context, span.body.statements)];
    });
    return { slot, companion, reverse, body, span };
  };

  if (end) {
    const type = numericName(source.type) === 'long' || numericName(end.type) === 'long' ? LONG : INT;
    const isSound = requireNumber(context, source, 'A range') && requireNumber(context, end, 'A range');
    const bound = (value: Expression): Expression =>
      isSound ? convert(context, value, type) : invalid(span);
    const count = { name, declared: null, value: held(slot, type) };
    return { kind: 'range', from: bound(source), to: bound(end), ...loopOver([...index, count]) };
  }
  const type = visitedType(context, source, reverse);
  const variables =
    key && companion && isMap
      ? [
          element(key, slot, type),
          element(span, companion.slot, context.types.argument(source.type, CORE_TYPES.map, 1)),
        ]
      : [...index, element(span, slot, type)];
  return { kind: 'each', source, ...loopOver(variables) };
}

/** A loop's variable, and what each pass assigns to it. */
interface Variable {
  readonly name: syntax.Name;
  readonly declared: Type | null;
  readonly value: Expression;
}

function assignLoopVariable(
  context: Context,
  { name, declared, value }: Variable,
  loop: syntax.Foreach,
): Statement {
  if (context.scope.get(name.text)?.isLoopVariable) {
    const user = name !== loop.key?.name && name.text === loop.key?.name.text ? 'This loop' : 'An outer loop';
    context.error('loop-variable', name, `${user} already uses \`${name.text}\`. Choose another name.`);
  }
  const store = assign(context, name.text, value, declared, loop);
  context.scope.set(name.text, { ...context.scope.get(name.text)!, isLoopVariable: true });
  return store;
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
  if (context.repetition?.isLoop) {
    const stores = endPass(context, span);
    context.facts = UNREACHABLE;
    return [...stores, { kind, span }];
  }
  const problem = context.repetition
    ? 'cannot leave a block that is passed to a call'
    : 'belongs inside `foreach`';
  context.error('misplaced-jump', span, `\`${kind}\` ${problem}.`);
  return [];
}
