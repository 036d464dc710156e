import { BLOCK_TYPE, type TemplateSignature, type TypeRef, isBlockType, typeText } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import { didYouMean } from '../diagnostics/suggest';
import type * as syntax from '../parse/syntax';
import { UNKNOWN, show } from '../types/type';
import { adapt, adaptationCost } from './adaptation';
import { type Callee, type Context, invalid } from './context';
import { convert, once } from './conversions';
import type { Expression } from './typed-tree';

/** `call name(...)`. */
export function checkTemplateCall(context: Context, { name, args }: syntax.TemplateCall): Expression {
  const callee = context.site.callee(name.text);
  const items = callee ? withoutSeparators(context, args.items, callee.signature) : args.items;
  const values = items.map(({ value }) => checkArgument(context, value));
  const block = context.block(args.block);
  if (!callee) {
    const hint = context.environment.functions.has(name.text)
      ? ' To use the function of that name, leave out `call`.'
      : didYouMean(name.text, context.site.callableNames());
    return context.error('unknown-template', name, `There is no template \`${name.text}\`.${hint}`);
  }
  if (callee.unknown === 'everything') return invalid(name);

  const { signature } = callee;
  const positions = matchParameters(context, name, items, callee);
  if (!positions) return invalid(name);
  if (signature.block !== (block !== null)) {
    const problem = block
      ? 'takes no block: it is not declared with `{ ... }`'
      : 'needs a block: put `{ }` after the call';
    return context.error('wrong-arguments', name, `${describe(callee)} ${problem}.`);
  }
  const converted = values.map((value, i) => {
    const { name: parameter, type } = signature.parameters[positions[i]!]!;
    const fitted = fitArgument(context, value, type);
    if (fitted) return fitted;
    const wanted = isBlockType(type) ? 'a block, `{ ... }`,' : show(type);
    const given = isBlockType(value.type) ? 'a block' : show(value.type);
    const message = `${describe(callee)} needs ${wanted} for \`${parameter}\`, not ${given}.`;
    return context.error('wrong-arguments', items[i]!.value, message);
  });

  const type = callee.unknown === 'result' ? UNKNOWN : signature.returns;
  const call = (given: readonly Expression[]): Expression => {
    const all = signature.parameters.map(
      ({ type }, i): Expression => given[positions.indexOf(i)] ?? { kind: 'omitted', type, span: name },
    );
    return { kind: 'call', template: callee.name, signature, args: all, block, type, span: name };
  };
  const isInOrder = positions.every((position, i) => position > (positions[i - 1] ?? -1));
  return isInOrder ? call(converted) : evaluatedFirst(context, converted, call);
}

export function checkArgument(context: Context, node: syntax.Expression | syntax.BlockValue): Expression {
  if (node.kind !== 'block') return context.value(node);
  return { kind: 'block', body: context.block(node)!, type: BLOCK_TYPE, span: node };
}

/** Converts a value for a template's parameter. Undefined if it does not fit. */
export function fitArgument(context: Context, value: Expression, type: TypeRef): Expression | undefined {
  const isBlockMisplaced = isBlockType(value.type) && !isBlockType(type);
  if (isBlockMisplaced || adaptationCost(context, value, type) === undefined) return undefined;
  return convert(context, adapt(context, value, type), type);
}

/**
 * In any list `:` may stand for a comma, so `call pair(key: value)` can mean two arguments. It does where
 * `key` is a variable and the required parameters then get one argument each. Read as names, such a call
 * would be short of arguments, so the two readings never compete.
 */
function withoutSeparators(
  { scope }: Context,
  items: readonly syntax.TemplateArgument[],
  { parameters }: TemplateSignature,
): readonly syntax.TemplateArgument[] {
  const values = items.flatMap(({ name, value }): syntax.TemplateArgument['value'][] =>
    name ? [{ kind: 'variable', name: name.text, start: name.start, end: name.end }, value] : [value],
  );
  const required = parameters.filter(({ hasDefault }) => !hasDefault);
  const isPositional =
    values.length === required.length && items.every(({ name }) => !name || scope.has(name.text));
  return isPositional ? values.map((value) => ({ name: null, value })) : items;
}

/** The position of the parameter that each argument is for. Undefined once a mistake has been reported. */
function matchParameters(
  context: Context,
  call: Span,
  items: readonly syntax.TemplateArgument[],
  callee: Callee,
): number[] | undefined {
  const { parameters } = callee.signature;
  const names = parameters.map(({ name }) => name);
  const refuse = (span: Span, problem: string): undefined =>
    void context.error('wrong-arguments', span, `${describe(callee)} ${problem}`);
  const hasDefaults = parameters.some(({ hasDefault }) => hasDefault);
  const isTooFew = items.length < names.length && !hasDefaults && items.every(({ name }) => !name);
  if (isTooFew || items.filter(({ name }) => !name).length > names.length) {
    const count = `${hasDefaults ? 'at most ' : ''}${names.length} argument${names.length === 1 ? '' : 's'}`;
    return refuse(call, `takes ${count}, not ${items.length}.`);
  }

  const positions: number[] = [];
  for (const [i, { name, value }] of items.entries()) {
    if (!name) {
      if (items[i - 1]?.name)
        return refuse(value, 'needs a name for this argument, since the one before has one.');
      positions.push(i);
      continue;
    }
    const position = names.indexOf(name.text);
    if (position < 0)
      return refuse(name, `has no parameter \`${name.text}\`.${didYouMean(name.text, names)}`);
    if (positions.includes(position)) return refuse(name, `is given \`${name.text}\` twice.`);
    positions.push(position);
  }
  const missing = parameters.filter(({ hasDefault }, i) => !hasDefault && !positions.includes(i));
  if (missing.length === 0) return positions;
  return refuse(call, `needs an argument for ${missing.map(({ name }) => `\`${name}\``).join(' and ')}.`);
}

/** Evaluates arguments in the order in which they are written, whatever order `use` puts them in. */
function evaluatedFirst(
  context: Context,
  [first, ...rest]: readonly Expression[],
  use: (values: readonly Expression[]) => Expression,
): Expression {
  if (!first) return use([]);
  const next = (held: Expression): Expression =>
    evaluatedFirst(context, rest, (others) => use([held, ...others]));
  const isFixed = first.kind === 'literal' || first.kind === 'constant' || isBlockType(first.type);
  return isFixed ? next(first) : once(context, first, next);
}

function describe({ name, signature }: Callee): string {
  const parameters = signature.parameters.map(
    (each) => `${typeText(each.type)} ${each.name}${each.hasDefault ? ' = ...' : ''}`,
  );
  return `\`${name}(${parameters.join(', ')})\``;
}
