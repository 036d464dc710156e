import { CORE_TYPES, type Callable, type TypeRef, typeText } from '@samovar/runtime';
import { foreignWordHint } from '../diagnostics/foreign-words';
import type { Span } from '../diagnostics/source-text';
import { didYouMean } from '../diagnostics/suggest';
import type * as syntax from '../parse/syntax';
import { conversionCost } from '../types/costs';
import type { Operation } from '../types/environment';
import { inferTypeArguments, instantiate } from '../types/inference';
import { isLeftOutFunction, resultTypeParameter } from '../types/java-names';
import { type Type, boxed, declarable, isObject, primitiveName, refinementOf, showAll } from '../types/type';
import { adapt, adaptationCost } from './adaptation';
import { type Context, invalid, isUnknown } from './context';
import { cast, convert, forApplication, mapElements, nonNull, retype } from './conversions';
import { type Match, bestMatches, describeOperation } from './overloads';
import type { Expression, FunctionBody } from './typed-tree';

const MAX_CANDIDATES_SHOWN = 12;

export interface CheckedArguments {
  readonly values: readonly Expression[];
  readonly block: FunctionBody | null;
}

const NO_ARGUMENTS: CheckedArguments = { values: [], block: null };

export function checkArguments(context: Context, { values, block }: syntax.Arguments): CheckedArguments {
  return { values: values.map((value) => context.value(value)), block: context.block(block) };
}

/** `f(...)` or `App$f(...)`. */
export function checkFunctionCall(context: Context, { name, args }: syntax.FunctionCall): Expression {
  const checked = checkArguments(context, args);
  const candidates = functionsNamed(context, name.text);
  if (candidates) return invokeBest(context, name, candidates, null, checked);
  if (isLeftOutFunction(name.text)) {
    return context.error(
      'unsupported-java',
      name,
      `\`${name.text}\` relies on Java, so Samovar leaves it out.`,
    );
  }
  const message = `There is no function \`${name.text}\`.${functionHint(context, name.text)}`;
  return context.error('unknown-function', name, message);
}

export function functionsNamed({ environment }: Context, name: string): readonly Operation[] | undefined {
  const { functions, applications } = environment;
  const cut = name.lastIndexOf('$');
  return functions.get(name) ?? applications.get(name.slice(0, cut))?.get(name.slice(cut + 1));
}

function functionHint({ scope, site, environment }: Context, name: string): string {
  if (scope.has(name))
    return ` A name before \`(\` is always a call: to print the variable, write \`${name};\`.`;
  if ([...site.callableNames()].includes(name)) {
    return ` To run the template of that name, write \`call ${name}(...)\`.`;
  }
  return foreignWordHint(name) || didYouMean(name, environment.functions.keys());
}

/** Calls the overload that fits the arguments best. */
export function invokeBest(
  context: Context,
  name: syntax.Name,
  candidates: readonly Operation[],
  receiver: Expression | null,
  args: CheckedArguments,
): Expression {
  const argTypes = args.values.map(({ type }) => type);
  const hasBlock = args.block !== null;
  let matches = bestMatches(context.types, candidates, argTypes, hasBlock);
  if (matches.length === 0) {
    matches = bestMatches(context.types, candidates, argTypes, hasBlock, (i, to) =>
      // What a built-in refuses of Tea's own conversions stays refused.
      conversionCost(context.types, argTypes[i]!, to) === undefined
        ? adaptationCost(context, args.values[i]!, to)
        : undefined,
    );
  }
  if (matches.length === 1) {
    context.observer?.overload(name, matches[0]!.operation);
    return invoke(context, name, matches[0]!, receiver, args);
  }
  if (isUnknown(...args.values)) return invalid(name);
  const call = `\`${name.text}${showAll(argTypes)}${args.block ? ' { ... }' : ''}\``;
  if (matches.length === 0) {
    return context.error(
      'no-matching-overload',
      name,
      `Nothing fits the call ${call}. There is:${list(candidates)}`,
    );
  }
  const advice = "Give the arguments more exact types, or put the application's name first.";
  const tied = list(matches.map(({ operation }) => operation));
  return context.error('ambiguous-call', name, `The call ${call} is ambiguous. ${advice} It fits:${tied}`);
}

export function readProperty(
  context: Context,
  span: Span,
  operation: Operation,
  receiver: Expression | null,
): Expression {
  return invoke(
    context,
    span,
    { operation, targets: [], spreadsLast: false, cost: 0 },
    receiver,
    NO_ARGUMENTS,
  );
}

function invoke(
  context: Context,
  span: Span,
  { operation, targets, spreadsLast }: Match,
  receiver: Expression | null,
  { values: given, block }: CheckedArguments,
): Expression {
  const { declaration, parameters, owner } = operation;
  const values = given.map((value, i) => adapt(context, value, targets[i]!));
  const returns = resultType(context, operation, receiver, targets, values);
  if (declaration.deprecated !== undefined && owner !== CORE_TYPES.date) {
    context.reporter.report(
      'deprecated',
      span,
      `\`${declaration.name}\` is deprecated. ${declaration.deprecated}`.trim(),
    );
  }
  const args = values.map((value, i) => {
    const { name, type, absent } = parameters[Math.min(i, parameters.length - 1)]!;
    const refusal = `${declaration.name} was given null for ${name}`;
    const pass = (each: Expression): Expression => {
      if (!declaration.native) return forApplication(context, convert(context, each, type), type);
      const converted = forNative(context, operation, each, type);
      return absent ? converted : nonNull(converted, refusal);
    };
    const isAllValues = spreadsLast && i === values.length - 1;
    return isAllValues ? mapElements(context, nonNull(value, refusal), targets[i]!, pass) : pass(value);
  });
  const self = receiver && prepareReceiver(context, operation, receiver);
  const call: Expression = {
    kind: 'invoke',
    operation,
    receiver: self,
    args,
    spreadsLast,
    block,
    type: returns,
    span,
  };
  const typeParameter = resultTypeParameter(owner, declaration.name);
  if (receiver && typeParameter !== undefined)
    return cast(context, call, context.types.argument(receiver.type, owner, typeParameter));
  const imports = !declaration.native && context.environment.needsImport(returns);
  return imports ? { kind: 'import', operand: call, type: returns, span } : call;
}

/** What a call gives, with the function's own type parameters inferred from the arguments. */
function resultType(
  { types }: Context,
  { declaration, returns }: Operation,
  receiver: Expression | null,
  targets: readonly TypeRef[],
  values: readonly Expression[],
): TypeRef {
  const { typeParameters, receiver: declared } = declaration as Callable;
  const inherited = receiver && refinementOf(receiver.type).typeArguments;
  if (!typeParameters && !inherited) return returns;
  const pairs = values.map(({ type }, i) => [targets[i]!, type] as const);
  if (declared && receiver) pairs.push([declared, receiver.type]);
  return instantiate(types, returns, { ...inherited, ...inferTypeArguments(types, pairs) });
}

function prepareReceiver(context: Context, operation: Operation, receiver: Expression): Expression {
  const { name } = operation.declaration;
  const present = nonNull(
    receiver,
    `cannot ${operation.isField ? `read ${name} of` : `call ${name}() on`} null`,
  );
  return convert(context, present, context.environment.receiverType(operation, receiver.type) as Type);
}

function forNative(context: Context, operation: Operation, operand: Expression, type: TypeRef): Expression {
  const { types } = context;
  const { owner, declaration, returns } = operation;
  // A function such as `sort` may change its array in place. A list that is passed for that array must not
  // be copied, or the change would be lost.
  const mayChange = returns.kind === 'void' || primitiveName(returns) === 'boolean';
  if (mayChange && type.kind === 'array' && types.isList(operand.type)) {
    const isHeldAlike = type.element.kind !== 'primitive' || type.element.name === 'int';
    if (isHeldAlike && types.isSubtype(types.elementType(operand.type)!, boxed(type.element)))
      return retype(operand, type);
  }
  // The same holds for a `short[]`, which has no overloads of its own and is held as an `int[]` is.
  if (mayChange && typeText(type) === 'int[]' && typeText(declarable(operand.type)) === 'short[]')
    return retype(operand, type);
  const isFormatted = owner === CORE_TYPES.string && declaration.name.startsWith('format') && isObject(type);
  return isFormatted && primitiveName(operand.type) === 'int'
    ? { kind: 'exactInt', operand, type, span: operand.span }
    : convert(context, operand, type);
}

function list(operations: readonly Operation[]): string {
  const lines = operations.slice(0, MAX_CANDIDATES_SHOWN).map(describeOperation);
  if (operations.length > lines.length) lines.push(`and ${operations.length - lines.length} more`);
  return lines.map((line) => `\n    ${line}`).join('');
}
