import { type TypeRef, simpleName, typeText } from '@samovar/runtime';
import { conversionCost } from '../types/costs';
import type { Operation } from '../types/environment';
import { type Type, boxed } from '../types/type';
import type { TypeSystem } from '../types/type-system';

const EACH_REST_VALUE = 40;
const NO_REST_VALUES = 1;

export interface Match {
  readonly operation: Operation;
  /** The type that each argument is converted to. */
  readonly targets: readonly TypeRef[];
  /** The last argument is an array or list of all the values for the rest parameter. */
  readonly spreadsLast: boolean;
  readonly cost: number;
}

/** The cost of passing the argument at an index where no conversion does, or undefined. */
type Adaptation = (index: number, to: TypeRef) => number | undefined;

/** The overloads that fit best: one if the call is sound, several if it is ambiguous. */
export function bestMatches(
  types: TypeSystem,
  candidates: readonly Operation[],
  args: readonly Type[],
  hasBlock: boolean,
  adaptation?: Adaptation,
): Match[] {
  const matches = candidates
    .filter(({ block }) => block === hasBlock)
    .flatMap((each) => waysToCall(types, each, args, adaptation));
  const lowest = Math.min(...matches.map(({ cost }) => cost));
  let best = matches.filter(({ cost }) => cost === lowest);
  if (best.some(({ operation }) => !operation.varargs))
    best = best.filter(({ operation }) => !operation.varargs);
  const isWithin = (a: Match, b: Match): boolean =>
    a.targets.every((type, i) => types.isSubtype(type, b.targets[i]!));
  const mostSpecific = best.filter((a) => best.every((b) => isWithin(a, b)));
  return mostSpecific.length === 1 ? mostSpecific : best;
}

function waysToCall(
  types: TypeSystem,
  operation: Operation,
  args: readonly Type[],
  adaptation?: Adaptation,
): Match[] {
  const parameters = operation.parameters.map(({ type }) => type);
  const attempt = (targets: TypeRef[], spreadsLast: boolean, extra: number): Match[] => {
    if (targets.length !== args.length) return [];
    const costs = targets.map(
      (to, i) =>
        conversionCost(types, args[i]!, to, operation.declaration.native) ?? adaptation?.(i, to) ?? Infinity,
    );
    const cost = costs.reduce((sum, each) => sum + each, extra);
    return cost === Infinity ? [] : [{ operation, targets, spreadsLast, cost }];
  };
  if (!operation.varargs) return attempt(parameters, false, 0);

  const rest = parameters.pop()!;
  const count = Math.max(0, args.length - parameters.length);
  const restArgs = args.slice(parameters.length);
  const singly = attempt(
    [...parameters, ...restArgs.map(() => rest)],
    false,
    count ? count * EACH_REST_VALUE : NO_REST_VALUES,
  );
  const [only] = restArgs;
  // A list is spread over the rest parameter, unless it fits as a single value without conversion, as in
  // `asList(list)`.
  const isAllValues =
    only?.kind === 'array' ||
    (only !== undefined && types.isList(only) && !types.isSubtype(only, boxed(rest)));
  const together =
    count === 1 && isAllValues ? attempt([...parameters, { kind: 'array', element: rest }], true, 0) : [];
  return together.length > 0 ? together : singly;
}

export function describeOperation({
  declaration,
  owner,
  parameters,
  returns,
  varargs,
  block,
}: Operation): string {
  const list = parameters.map(
    ({ type, name }, i) => `${typeText(type)}${varargs && i === parameters.length - 1 ? '...' : ''} ${name}`,
  );
  return `${typeText(returns)} ${simpleName(owner)}.${declaration.name}(${list.join(', ')})${block ? ' { ... }' : ''}`;
}
