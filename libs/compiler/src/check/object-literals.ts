import { type Property, type TypeRef, casesOf } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import { didYouMean } from '../diagnostics/suggest';
import type { Operation } from '../types/environment';
import { fieldsOf } from '../types/shapes';
import { show } from '../types/type';
import { adapt, adaptationCost } from './adaptation';
import type { Context } from './context';
import { convert, forApplication, retype } from './conversions';
import { constantOf } from './literals';
import type { Expression, MapLiteral } from './typed-tree';

// A map literal whose keys are constant can be given for an interface of plain properties:
// `list(##('order': 'new'))` passes `{ order: 'new' }`.

const AS_OBJECT = 45;
const EACH_MISTAKE = 10;
/** A wrong discriminant outweighs any other mistakes, so that those are reported for the intended member. */
const WRONG_LITERAL = 1000;

interface Attempt {
  readonly type: TypeRef;
  readonly entries: readonly (readonly [field: Operation, value: Expression])[];
  readonly mistakes: readonly (readonly [Span, string])[];
  readonly cost: number;
}

/** Undefined if the literal cannot stand for this type at all. Mistakes in it only raise the cost. */
export function objectCost(context: Context, literal: MapLiteral, to: TypeRef): number | undefined {
  return bestAttempt(context, literal, to)?.cost;
}

export function toObjectOf(context: Context, literal: MapLiteral, to: TypeRef): Expression {
  const { type, entries, mistakes } = bestAttempt(context, literal, to)!;
  for (const [span, message] of mistakes) context.error('wrong-property', span, message);
  const values = entries.map(([{ returns }, value]) =>
    forApplication(context, convert(context, adapt(context, value, returns), returns), returns),
  );
  return retype(
    { kind: 'object', fields: entries.map(([field]) => field), values, type, span: literal.span },
    to,
  );
}

/** For a union, the member that the literal comes nearest to. */
function bestAttempt(context: Context, literal: MapLiteral, to: TypeRef): Attempt | undefined {
  if (!literal.written.every(({ kind }, i) => i % 2 === 1 || kind === 'literal')) return undefined;
  const attempts = casesOf(to).flatMap((type) => attempt(context, literal, type) ?? []);
  return attempts.sort((a, b) => a.cost - b.cost)[0];
}

function attempt(context: Context, { written, span }: MapLiteral, type: TypeRef): Attempt | undefined {
  const fields = fieldsOf(context.environment, type);
  if (!fields) return undefined;
  const entries: [Operation, Expression][] = [];
  const mistakes: [Span, string][] = [];
  const given = new Set<string>();
  let cost = AS_OBJECT;

  for (let i = 0; i < written.length; i += 2) {
    const [key, value] = [written[i]!, written[i + 1]!];
    const name = constantOf(key) as string;
    const field = fields.get(name);
    if (!field) {
      const hint = didYouMean(name, fields.keys()) || ` It has ${listed([...fields.keys()])}.`;
      mistakes.push([key.span, `${show(type)} has no property \`${name}\`.${hint}`]);
    } else if (given.has(name)) {
      mistakes.push([key.span, `\`${name}\` is given twice.`]);
    } else if (!fits(context, value, field)) {
      mistakes.push([value.span, `\`${name}\` must be ${show(field.returns)}, not ${show(value.type)}.`]);
    } else {
      entries.push([field, value]);
      const constant = constantOf(value);
      if (constant != null && field.returns.refinement?.literals?.includes(constant) === false)
        cost += WRONG_LITERAL;
    }
    given.add(name);
  }
  const missing = [...fields].filter(
    ([name, { declaration }]) => !given.has(name) && !(declaration as Property).optional,
  );
  if (missing.length > 0)
    mistakes.push([span, `${show(type)} needs ${listed(missing.map(([name]) => name))}.`]);
  return { type, entries, mistakes, cost: cost + mistakes.length * EACH_MISTAKE };
}

function fits(context: Context, value: Expression, { returns, declaration }: Operation): boolean {
  const isRefusedNull = value.type.kind === 'null' && !(declaration as Property).absent;
  return !isRefusedNull && adaptationCost(context, value, returns) !== undefined;
}

function listed(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(', ');
}
