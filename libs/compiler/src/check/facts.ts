import { type TypeRef, either, getterProperty, refine } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import { type Type, isDeclarable, sameType } from '../types/type';

// What the tests on the way to one point of a template have shown. Facts only refine types, so they never
// change what compiles without them.

/** An expression that is taken to give the same value each time: `story.image`, `pair[0]`, `getUser()`. */
export interface Path {
  readonly key: string;
  /** An assignment to one of these ends what is known of the path. */
  readonly variables: readonly string[];
}

export interface Fact {
  readonly variables: readonly string[];
  readonly isPresent?: boolean;
  /** The value has one of these types. */
  readonly cases?: readonly TypeRef[];
  /** For a variable that holds the outcome of a test: what that test shows. */
  readonly implies?: Outcomes;
}

/** By `Path.key`. A set of facts is never changed, so branches can share one. */
export type Facts = ReadonlyMap<string, Fact>;

export interface Outcomes {
  readonly whenTrue: Facts;
  readonly whenFalse: Facts;
}

export const NO_FACTS: Facts = new Map();
/** Stands for the facts after `break`, `continue` or `sendError`, where nothing runs. */
export const UNREACHABLE: Facts = new Map();

export function variablePath(name: string): Path {
  return { key: name, variables: [name] };
}

export function pathOf(node: syntax.Expression): Path | undefined {
  switch (node.kind) {
    case 'variable':
      return variablePath(node.name);
    case 'string':
      return { key: JSON.stringify(node.text), variables: [] };
    case 'number':
      return { key: String(node.number.value), variables: [] };
    case 'group':
      return pathOf(node.operand);
    case 'index':
      return joined([node.target, node.index], (target, index) => `${target}[${index}]`);
    case 'function':
      return node.args.block
        ? undefined
        : joined(node.args.values, (...args) => `${node.name.text}(${args})`);
    case 'member': {
      if (node.step === '*.' || node.args?.block) return undefined;
      const name = propertyNameOf(node) ?? `${node.name.text}()`;
      return joined(
        [node.target, ...(node.args?.values ?? [])],
        (target, ...args) => `${target}.${name}${args}`,
      );
    }
    default:
      return undefined;
  }
}

/** `name` for both `x.name` and `x.getName()`. */
export function propertyNameOf({ name, args }: syntax.Member): string | undefined {
  if (!args) return name.text;
  return args.values.length === 0 ? getterProperty(name.text) : undefined;
}

function joined(nodes: readonly syntax.Expression[], keyOf: (...keys: string[]) => string): Path | undefined {
  const paths = nodes.map(pathOf);
  if (!paths.every((path) => path !== undefined)) return undefined;
  return {
    key: keyOf(...paths.map(({ key }) => key)),
    variables: paths.flatMap(({ variables }) => variables),
  };
}

export function learn(facts: Facts, path: Path | undefined, news: Omit<Fact, 'variables'>): Facts {
  if (!path || facts === UNREACHABLE) return facts;
  return new Map(facts).set(path.key, { ...facts.get(path.key), ...news, variables: path.variables });
}

export function mentions(facts: Facts, variable: string): boolean {
  for (const { variables } of facts.values()) if (variables.includes(variable)) return true;
  return false;
}

export function forget(facts: Facts, variable: string): Facts {
  if (!mentions(facts, variable)) return facts;
  return new Map([...facts].filter(([, { variables }]) => !variables.includes(variable)));
}

/** What is known where two ways through a template meet. */
export function meet(a: Facts, b: Facts): Facts {
  if (a === b || b === UNREACHABLE) return a;
  if (a === UNREACHABLE) return b;
  const shared = new Map<string, Fact>();
  for (const [key, one] of a) {
    const other = b.get(key);
    if (!other) continue;
    const isPresent = one.isPresent && other.isPresent;
    const cases = one.cases && other.cases && [...new Set([...one.cases, ...other.cases])];
    shared.set(key, one === other ? one : { variables: one.variables, isPresent, cases });
  }
  return shared;
}

/** The same Tea type, refined by a fact about its value. */
export function narrowed(type: Type, fact: Omit<Fact, 'variables'> | undefined): Type {
  if (!fact || !isDeclarable(type)) return type;
  const nullable = fact.isPresent ? undefined : type.refinement?.nullable;
  const isAlready =
    !fact.cases ||
    (!type.refinement?.cases && fact.cases.some((each) => sameType(each, type) && !each.refinement));
  return refine(isAlready ? type : either(type, fact.cases), { nullable });
}
