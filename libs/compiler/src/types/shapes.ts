import { type Property, type TypeRef, typeKey } from '@samovar/runtime';
import type { Environment, Operation } from './environment';
import { type Type, boxed, isDeclarable, isObject, refinementOf } from './type';

/** The properties of an interface that is nothing but data. Undefined for any other type. */
export function fieldsOf(environment: Environment, type: Type): ReadonlyMap<string, Operation> | undefined {
  const { types } = environment;
  if (!types.isBean(type)) return undefined;
  const declarations = types.ancestry(type).flatMap(({ name }) => types.hierarchy.get(name) ?? []);
  const [own] = declarations;
  const isData =
    own?.kind === 'interface' &&
    own.properties?.every(({ async, native }) => !async && !native) &&
    !own.methods?.length &&
    !own.cutShortAt;
  if (!isData) return undefined;
  const { properties } = environment.members(type);
  return new Map(own.properties!.map(({ name }) => [name, properties.get(name)!]));
}

/**
 * Whether a bean has the shape of an interface that it does not extend, as a query's row has that of its
 * table's row type.
 */
export function fitsShape(
  environment: Environment,
  from: Type,
  to: TypeRef,
  assumed = new Set<string>(),
): boolean {
  const wanted = fieldsOf(environment, to);
  if (!wanted || !isDeclarable(from) || !environment.types.isBean(from)) return false;
  // A recursive pair of types fits unless something else in them does not.
  const pair = `${typeKey(from)} ${typeKey(to)}`;
  if (assumed.has(pair)) return true;
  assumed.add(pair);
  const fits = hasFields(environment, from, to, wanted, assumed);
  if (!fits) assumed.delete(pair);
  return fits;
}

function hasFields(
  environment: Environment,
  from: TypeRef,
  to: TypeRef,
  wanted: ReadonlyMap<string, Operation>,
  assumed: Set<string>,
): boolean {
  const { properties } = environment.members(from);
  if (![...wanted.keys()].some((name) => properties.has(name))) return false;
  if (to.refinement?.cases)
    return to.refinement.cases.some((each) => holds(environment, from, each, assumed));
  return [...wanted].every(([name, { returns, declaration }]) => {
    const given = properties.get(name);
    if (!given) return (declaration as Property).optional;
    return given.isField && !given.declaration.async && holds(environment, given.returns, returns, assumed);
  });
}

/** Whether a property of type `to` can hold a value of type `from` as it is. */
function holds(environment: Environment, from: TypeRef, to: TypeRef, assumed: Set<string>): boolean {
  const { types } = environment;
  const [given, wanted] = [refinementOf(from), refinementOf(to)];
  if (isObject(to) && !wanted.cases) return true;
  if (given.nullable && !wanted.nullable) return false;
  if (wanted.literals && !given.literals?.every((each) => wanted.literals!.includes(each))) return false;
  if (given.cases) return given.cases.every((each) => holds(environment, each, to, assumed));
  if (wanted.cases) return wanted.cases.some((each) => holds(environment, from, each, assumed));
  if (from.kind !== 'class' || to.kind !== 'class') return typeKey(boxed(from)) === typeKey(boxed(to));
  if (!types.isSubtype(from, to)) return fitsShape(environment, from, to, assumed);
  const argumentsFit = (to.args ?? []).every((arg, i) =>
    holds(environment, types.argument(from, to.name, i), arg, assumed),
  );
  return argumentsFit && (from.form === to.form || to.form === 'html');
}
