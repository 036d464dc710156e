import type { Span } from '../diagnostics/source-text';
import type * as syntax from '../parse/syntax';
import { OBJECT, type Type, sameRefinedType, sameType } from '../types/type';
import type { Context, Repetition } from './context';
import { type Facts, UNREACHABLE, forget, mentions, narrowed } from './facts';
import type { Binding, Scope } from './scope';
import type { Statement } from './typed-tree';
import { conversions, widen } from './variables';

// A loop body or block may run any number of times, so an outer variable that it assigns must
// have one type that holds every value it can get: it is promoted before the statement begins.

/** Types can grow only a few times. One that still grows after this many passes becomes `Object`. */
const MAX_PASSES = 32;
/** Refinements can grow for ever, as with `x = #(x)`. After this many passes only Tea types are followed. */
const MAX_REFINING_PASSES = 6;

/** Checks a statement repeatedly, until its loop or blocks need no variable promoted further. */
export function withPromotion(
  context: Context,
  node: syntax.Statement,
  check: () => Statement[],
): Statement[] {
  const { scope: before, promotions: outer, facts, reporter } = context;
  const mark = reporter.count;
  const known = context.knownPromotions.get(node) ?? new Map<string, Type>();
  for (let pass = 1; ; pass++) {
    const entry = known.size === 0 ? before : promote(context, before, facts, known);
    context.facts = known.size === 0 ? facts : [...known.keys()].reduce(forget, facts);
    const prelude = conversions(context, before, entry, node);
    context.scope = new Map(entry);
    const needed = (context.promotions = new Map<string, Type>());
    const statements = check();
    context.promotions = outer;
    if (pass > MAX_REFINING_PASSES) {
      for (const [name, type] of needed)
        if (sameType(type, entry.get(name)?.type ?? type)) needed.delete(name);
    }
    if (needed.size === 0) return prelude.length === 0 ? statements : [...prelude, ...statements];
    for (const [name, type] of needed) known.set(name, pass < MAX_PASSES ? type : OBJECT);
    context.knownPromotions.set(node, known);
    reporter.rewind(mark);
  }
}

/** Checks code that repeats, leaving the variables as it found them. */
export function repeating(
  context: Context,
  isLoop: boolean,
  span: Span,
  check: () => Statement[],
): Statement[] {
  const { scope: entry, repetition: outer, facts } = context;
  const repetition: Repetition = { isLoop, entry, outerNarrowings: context.narrowed.length, exits: [] };
  context.repetition = repetition;
  context.scope = new Map(entry);
  const body = [...check(), ...endPass(context, span)];
  context.repetition = outer;
  context.scope = entry;
  context.facts = facts;
  for (const exit of repetition.exits) {
    for (const [name, binding] of entry) {
      const left = exit.get(name)!;
      if (left === binding) continue;
      const common = context.types.commonType(
        context.promotions.get(name) ?? typeUnder(facts, binding),
        left.type,
      );
      // What was known of the variable before the statement need not hold in a second pass.
      if (!sameRefinedType(common, binding.type) || mentions(facts, name))
        context.promotions.set(name, common);
      // The variable counts as assigned, though its type may be as it was.
      else entry.set(name, { ...binding });
    }
  }
  return body;
}

/** Ends one pass of the innermost loop or block here. */
export function endPass(context: Context, span: Span): Statement[] {
  const { entry, exits, outerNarrowings } = context.repetition!;
  const exit = new Map(context.scope);
  widen(exit, context.narrowed.slice(outerNarrowings));
  for (const [name, binding] of exit) {
    if (binding !== entry.get(name)) exit.set(name, { ...binding, type: typeUnder(context.facts, binding) });
  }
  exits.push(exit);
  return conversions(context, exit, entry, span);
}

function typeUnder(facts: Facts, { name, type }: Binding): Type {
  return narrowed(type, facts === UNREACHABLE ? { isPresent: true } : facts.get(name));
}

function promote(context: Context, scope: Scope, facts: Facts, types: ReadonlyMap<string, Type>): Scope {
  const promoted = new Map(scope);
  for (const [name, wanted] of types) {
    const binding = scope.get(name);
    const type = binding && context.types.commonType(typeUnder(facts, binding), wanted);
    if (!type || sameRefinedType(type, binding.type)) continue;
    const keepsDeclared =
      sameType(type, binding.type) ||
      (binding.declared !== null && context.types.isSubtype(type, binding.declared));
    promoted.set(name, { ...binding, type, declared: keepsDeclared ? binding.declared : null });
  }
  return promoted;
}
