import { FEATURES, featureRequirement } from './features';
import type { Callable, Declarations, Member, Property, TypeDeclaration } from './model';
import { typeKey } from './type-refs';

// A requirement is one line of text that holds everything compiled code assumes about a function,
// property or type. Releases store these lines, so their wording is part of the release format.

export function callableRequirement(owner: string, callable: Callable): string {
  const parameters = callable.parameters.map(
    ({ type, absent }) => typeKey(type) + (absent === 'undefined' ? ' or undefined' : ''),
  );
  if (callable.varargs) parameters.push(`${parameters.pop()}...`);
  const block = callable.block ? ' { ... }' : '';
  const call = `${owner}.${callable.name}(${parameters.join(', ')})${block}`;
  return `${call}: ${typeKey(callable.returns)}${binding(owner, callable)}`;
}

/** Compiled code may run a query early, so it requires that the function is still tagged as one. */
export function queryRequirement(callable: string): string {
  return `${callable} as a query`;
}

export function propertyRequirement(owner: string, property: Property): string {
  return `${owner}.${property.name}: ${typeKey(property.type)}${binding(owner, property)}`;
}

export function typeRequirement(name: string): string {
  return `type ${name}`;
}

export function constantRequirement(type: string, constant: string): string {
  return `${type}.${constant}`;
}

/** Every requirement that these declarations meet. */
export function listProvided(declarations: Declarations): Set<string> {
  return new Set([
    ...FEATURES.map(featureRequirement),
    ...declarations.applications.flatMap(({ name, functions }) =>
      functions.flatMap((callable) => providedByCallable(name, callable)),
    ),
    ...declarations.types.flatMap(providedByType),
  ]);
}

function providedByCallable(owner: string, callable: Callable): string[] {
  const line = callableRequirement(owner, callable);
  return callable.query ? [line, queryRequirement(line)] : [line];
}

function providedByType(type: TypeDeclaration): string[] {
  const { name, methods = [], staticMethods = [], properties = [], staticProperties = [] } = type;
  return [
    typeRequirement(name),
    ...[...methods, ...staticMethods].flatMap((callable) => providedByCallable(name, callable)),
    ...[...properties, ...staticProperties].map((property) => propertyRequirement(name, property)),
    ...(type.constants ?? []).map((constant) => constantRequirement(name, constant.name)),
  ];
}

function binding(owner: string, { name, member, provider, async }: Member): string {
  const from = provider && provider !== `application:${owner}` ? ` from ${provider}` : '';
  return `${async ? ` async ${async}` : ''}${member === name ? '' : ` as ${member}`}${from}`;
}
