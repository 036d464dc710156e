import { CORE_TYPES, type TypeRef } from '@samovar/runtime';
import { type ValueKind, foreignMemberHint } from '../diagnostics/foreign-words';
import { didYouMean } from '../diagnostics/suggest';
import type * as syntax from '../parse/syntax';
import { type Type, classNameOf, isNumeric, isObject, isString, refinementOf, show } from '../types/type';
import type { Context } from './context';
import type { Expression } from './typed-tree';

export function hasMember(context: Context, type: Type, name: string, isCall: boolean): boolean {
  return isCall
    ? context.environment.members(type).methods.has(name)
    : propertyNames(context, type).includes(name);
}

/** Whether a method is one that JavaScript has for this kind of value, and Tea has not. */
export function isForeignMethod(context: Context, type: Type, name: string): boolean {
  return foreignMemberHint(kindOf(context, type), name) !== '' && !hasMember(context, type, name, true);
}

export function reportUnknownMember(
  context: Context,
  receiver: Type,
  name: syntax.Name,
  isCall: boolean,
): Expression {
  const { text } = name;
  const { cases } = refinementOf(receiver);
  const type = cases?.length === 1 ? cases[0]! : receiver;
  const hint = unionHint(context, type, text, isCall) || hintFor(context, type, text, isCall);
  const missing = `${show(type)} has no ${isCall ? 'method' : 'property'} \`${text}\``;
  const isReflection = text === 'getClass' || text === 'class';
  if (isReflection || (!hint && isCall && classNameOf(type).startsWith('java.'))) {
    return context.error('unsupported-java', name, `${missing} in the part of Java that Samovar provides.`);
  }
  return context.error('unknown-member', name, `${missing}.${hint}`);
}

function hintFor(context: Context, type: Type, name: string, isCall: boolean): string {
  const { types, environment } = context;
  const { methods } = environment.members(type);
  const properties = propertyNames(context, type);
  const element = types.elementType(type);
  if (isCall && properties.includes(name)) return ` It is a property: write \`.${name}\`.`;
  if (!isCall && methods.has(name)) return ` It is a method: write \`.${name}()\`.`;
  if (isCall && name === 'size' && properties.includes('length')) return ' Write `.length`.';
  if (!isCall && element && environment.members(element).properties.has(name))
    return ` To read it of each element, write \`*.${name}\`.`;
  const source = types.hierarchy.get(classNameOf(type))?.cutShortAt;
  if (source)
    return ` The types that \`${source}\` leads to are too many to read in full. Offer what you need through a function of your own.`;

  const hint =
    (isCall && foreignMemberHint(kindOf(context, type), name)) ||
    didYouMean(name, isCall ? methods.keys() : properties);
  if (hint) return hint;
  if (!isCall && types.isMap(type)) return ` To read a key, write \`['${name}']\`.`;
  return isObject(type) ? ' Give the value its type first: `x = value as Type`.' : '';
}

/** Says how to narrow a union to a member that has what was asked for. */
function unionHint(context: Context, type: Type, name: string, isCall: boolean): string {
  const { cases = [] } = refinementOf(type);
  const owner = cases.find((each) => hasMember(context, each, name, isCall));
  if (owner)
    return ` Only some of its members have one, so test the value first: \`if (${testFor(context, owner)})\`.`;
  return isCall
    ? ''
    : didYouMean(
        name,
        cases.flatMap((each) => propertyNames(context, each)),
      );
}

function testFor({ environment }: Context, member: TypeRef): string {
  for (const [name, { returns }] of environment.members(member).properties) {
    const [literal, ...others] = refinementOf(returns).literals ?? [];
    if (literal === undefined || others.length > 0 || environment.types.isEnum(returns)) continue;
    return `x.${name} == ${typeof literal === 'string' ? `'${literal}'` : literal}`;
  }
  return `x isa ${show(member).slice(1, -1)}`;
}

export function propertyNames(context: Context, type: Type): string[] {
  const hasLength = ['string', 'list', 'set', 'map'].includes(kindOf(context, type) ?? '');
  return [...context.environment.members(type).properties.keys(), ...(hasLength ? ['length'] : [])];
}

function kindOf({ types }: Context, type: Type): ValueKind | undefined {
  if (isString(type)) return 'string';
  if (isNumeric(type)) return 'number';
  if (types.isMap(type)) return 'map';
  if (types.is(type, CORE_TYPES.set)) return 'set';
  if (types.is(type, CORE_TYPES.date)) return 'date';
  return types.elementType(type) && 'list';
}
