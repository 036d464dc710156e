import { BLOCK_TYPE } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import { BOOLEAN, type Type, declarable, show } from '../types/type';
import type { Context } from './context';
import { withPromotion } from './promotion';
import { slotOf } from './scope';
import { checkArgument, fitArgument } from './template-calls';
import { findType, resolveType } from './type-names';
import type { Expression, Parameter, Slot, Statement } from './typed-tree';

/** Brings a template's parameters into scope. `defaults` assigns those that the caller left out. */
export function checkParameters(context: Context): { parameters: Parameter[]; defaults: Statement[] } {
  const defaults: Statement[] = [];
  const parameters = context.header.parameters.map(({ name: origin, type: written, defaultValue }) => {
    const name = origin.text;
    const type = parameterType(context, written);
    const binding = { name, type, origin, frame: context.frame, declared: null, isLoopVariable: false };
    const slot = slotOf(binding);
    if (defaultValue) defaults.push(...checkDefault(context, slot, type, defaultValue));
    context.scope.set(name, binding);
    context.observer?.assignment(origin, binding);
    return { name, type, slot, hasDefault: defaultValue !== null };
  });
  return { parameters, defaults };
}

/** A site's own type called `Substitution` wins, and then a block's is written `samovar.Substitution`. */
function parameterType(context: Context, written: syntax.TypeName): Type {
  const { name, args, dimensions } = written;
  const namesBlock = [name.text, `samovar.${name.text}`].includes(BLOCK_TYPE.name);
  const isBlock = namesBlock && args.length + dimensions === 0 && !findType(context, name.text, name);
  return isBlock ? BLOCK_TYPE : resolveType(context, written);
}

function checkDefault(
  context: Context,
  slot: Slot,
  type: Type,
  span: syntax.Expression | syntax.BlockValue,
): Statement[] {
  // A default may hold a block that assigns an earlier parameter.
  return withPromotion(context, { kind: 'empty', start: span.start, end: span.end }, () => {
    const given = checkArgument(context, span);
    const value =
      type.kind === 'unknown'
        ? given
        : (fitArgument(context, given, declarable(type)) ??
          context.error(
            'type-mismatch',
            span,
            `The default of \`${slot.name}\` must be ${show(type)}, not ${show(given.type)}.`,
          ));
    const test: Expression = { kind: 'isOmitted', slot, type: BOOLEAN, span };
    return [
      { kind: 'if', test, then: [{ kind: 'store', slot, value, span }], otherwise: [], assigns: [], span },
    ];
  });
}
