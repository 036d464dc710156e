import { type TypeRef, refine } from '@samovar/runtime';
import { BOOLEAN, NUMBER, UNKNOWN, VOID, boxed, isNumeric, isString, refinementOf } from '../types/type';
import type { Context } from './context';
import { asObject, cast, convert, once, retype } from './conversions';
import type { Expression } from './typed-tree';

// A value's Tea type may be wider than what TypeScript knows of it: `first(teas())` is an `Object` whose one
// case is `Tea`. It is converted to that case only where its Tea type would be an error, so code that has a
// meaning without the refinement keeps that meaning.

/** The value as its one exact type, if it is known to have one. */
export function exactly(context: Context, value: Expression): Expression {
  const { cases } = refinementOf(value.type);
  if (cases?.length === 1) return asCase(context, value, cases[0]!);
  return cases?.every(isNumeric) ? asCase(context, value, NUMBER) : value;
}

/** Converts a value to a type that it is known to have. The code faults if that turns out to be untrue. */
export function asCase(context: Context, value: Expression, exact: TypeRef): Expression {
  const type = refine(boxed(exact), { nullable: refinementOf(value.type).nullable });
  const held = asObject(value);
  // An application gives a number as `Object` without its kind, and an enum's constant as its bare value.
  if (isNumeric(type)) return retype(convert(context, cast(context, held, NUMBER), type), type);
  const imports = !isString(type) && context.environment.needsImport(type);
  return cast(context, imports ? { kind: 'import', operand: held, type, span: value.span } : held, type);
}

/**
 * Applies `use` to a value as whichever of its cases it turns out to have. Undefined if it has no cases that
 * `isa` can tell apart, or if one of them is not `isUsable`.
 */
export function byCase(
  context: Context,
  value: Expression,
  isUsable: (type: TypeRef) => boolean,
  use: (value: Expression) => Expression,
): Expression | undefined {
  const { types } = context;
  const { cases } = refinementOf(value.type);
  if (!cases?.every(isUsable)) return undefined;
  if (cases.length === 1) return use(exactly(context, value));
  if (!cases.every((type) => type.kind === 'class' && !type.form && !types.isEnum(type))) return undefined;

  return once(context, value, (held) => {
    const arms = cases.map((type) => use(asCase(context, held, type)));
    const isVoid = arms.some(({ type }) => type.kind === 'void');
    const type = isVoid ? VOID : arms.reduce((common, arm) => types.commonType(common, arm.type), UNKNOWN);
    const { span } = arms[0]!;
    return arms
      .map((arm) => retype(isVoid ? arm : convert(context, arm, type), type))
      .reduceRight((otherwise, then, i) => {
        const test: Expression = { kind: 'isa', operand: held, tested: cases[i]!, type: BOOLEAN, span };
        return { kind: 'conditional', test, then, otherwise, type, span };
      });
  });
}
