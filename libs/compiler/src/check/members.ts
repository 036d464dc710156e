import { CORE_TYPES, type TypeRef } from '@samovar/runtime';
import { didYouMean } from '../diagnostics/suggest';
import type * as syntax from '../parse/syntax';
import type { Members } from '../types/environment';
import {
  INT,
  OBJECT,
  STRING,
  type Type,
  UNKNOWN,
  boxed,
  classNameOf,
  classType,
  declarable,
  isNumeric,
  isObject,
  isString,
  show,
} from '../types/type';
import { type Context, invalid, isUnknown } from './context';
import { asObject, convert, mapElements, nonNull, readElement, unlessNull } from './conversions';
import { type CheckedArguments, checkArguments, invokeBest, readProperty } from './invocations';
import { checkQualified } from './qualified-names';
import type { Expression } from './typed-tree';

/** `x.name`, `x?.name` and `xs*.name`, with or without arguments. */
export function checkMember(context: Context, node: syntax.Member): Expression {
  const qualified = node.step === '.' ? checkQualified(context, node) : undefined;
  if (qualified) return qualified;
  const target = context.value(node.target);
  const args = node.args && checkArguments(context, node.args);
  const use = (receiver: Expression): Expression => instanceMember(context, receiver, node.name, args);
  if (isUnknown(target)) return invalid(node);
  if (node.step === '.') return use(target);
  if (node.step === '?.') return unlessNull(context, target, use);

  if (!context.types.elementType(target.type)) {
    return context.error(
      'not-iterable',
      node.target,
      `\`*.\` needs an array or a collection, not ${show(target.type)}.`,
    );
  }
  const isArray = target.type.kind === 'array';
  const resultType = (element: Type): Type => {
    if (element.kind === 'void')
      context.error('void-value', node.name, '`*.` collects values, and this gives none.');
    if (element.kind === 'void' || element.kind === 'unknown') return UNKNOWN;
    return isArray
      ? { kind: 'array', element: declarable(element) }
      : classType(CORE_TYPES.list, boxed(declarable(element)));
  };
  return mapElements(context, target, resultType, (element) =>
    unlessNull(context, element, (present) => {
      const value = use(present);
      return isArray ? value : convert(context, value, boxed(value.type));
    }),
  );
}

export function sizeOf(context: Context, operand: Expression): Expression | undefined {
  const { types } = context;
  const { type, span } = operand;
  const isSequence = isString(type) || type.kind === 'array' || types.isList(type);
  const isKeyed = types.isMap(type) || types.is(type, CORE_TYPES.set);
  if (!isSequence && !isKeyed && !types.isCollection(type)) return undefined;
  return {
    kind: 'size',
    operand,
    of: isSequence ? 'sequence' : isKeyed ? 'keyed' : 'collection',
    type: INT,
    span,
  };
}

function instanceMember(
  context: Context,
  receiver: Expression,
  name: syntax.Name,
  args: CheckedArguments | null,
): Expression {
  if (receiver.type.kind === 'null') {
    return context.error('unknown-member', name, `This is always null here, so it has no \`${name.text}\`.`);
  }
  const members = context.environment.members(receiver.type);
  const candidates = args && members.methods.get(name.text);
  if (candidates) return invokeBest(context, name, candidates, receiver, args);
  if (!args) {
    const size = name.text === 'length' && sizeOf(context, nonNull(receiver, 'cannot read length of null'));
    if (size) return size;
    const property = members.properties.get(name.text);
    if (property) return readProperty(context, name, property, receiver);
  }
  return reportUnknownMember(context, receiver, members, name, args !== null);
}

function reportUnknownMember(
  context: Context,
  receiver: Expression,
  { methods, properties }: Members,
  name: syntax.Name,
  isCall: boolean,
): Expression {
  const { type } = receiver;
  const { text } = name;
  const propertyNames = [...properties.keys(), ...(sizeOf(context, receiver) ? ['length'] : [])];
  let hint = didYouMean(text, isCall ? methods.keys() : propertyNames);
  if (isCall && propertyNames.includes(text)) hint = ` It is a property: write \`.${text}\`.`;
  else if (!isCall && methods.has(text)) hint = ` It is a method: write \`.${text}()\`.`;
  else if (isCall && text === 'size' && propertyNames.includes('length')) hint = ' Write `.length`.';
  else if (!isCall && elementsHave(context, type, text))
    hint = ` To read it of each element, write \`*.${text}\`.`;
  else if (!isCall && context.types.isMap(type)) hint ||= ` To read a key, write \`['${text}']\`.`;
  else if (isObject(type)) hint ||= ' Give the value its type first: `x = value as Type`.';
  const missing = `${show(type)} has no ${isCall ? 'method' : 'property'} \`${text}\``;
  const isReflection = text === 'getClass' || text === 'class';
  if (isReflection || (!hint && isCall && classNameOf(type).startsWith('java.'))) {
    return context.error('unsupported-java', name, `${missing} in the part of Java that Samovar provides.`);
  }
  return context.error('unknown-member', name, `${missing}.${hint}`);
}

function elementsHave({ types, environment }: Context, container: Type, property: string): boolean {
  const element = types.elementType(container);
  return element !== undefined && environment.members(element).properties.has(property);
}

/** `x[i]` and `x?[i]`. */
export function checkIndex(context: Context, node: syntax.Index): Expression {
  const target = context.value(node.target);
  const key = context.value(node.index);
  if (isUnknown(target)) return invalid(node);
  const use = (container: Expression): Expression => index(context, node, container, key);
  return node.safe ? unlessNull(context, target, use) : use(target);
}

function index(context: Context, span: syntax.Index, target: Expression, key: Expression): Expression {
  const { types } = context;
  const { type } = target;
  const container = nonNull(target, 'cannot index null');
  const read = (kind: 'element' | 'entry', at: Expression, element: TypeRef): Expression =>
    readElement(context, target, { kind, container, key: at, type: OBJECT, span }, element);
  if (types.isMap(type)) return read('entry', asObject(key), types.argument(type, CORE_TYPES.map, 1));

  if (isString(type) || type.kind === 'array' || types.isList(type)) {
    if (!isNumeric(key.type) && !isUnknown(key)) {
      return context.error(
        'not-indexable',
        span.index,
        `An index into ${show(type)} must be a number, not ${show(key.type)}.`,
      );
    }
    const at = convert(context, key, INT);
    if (isString(type)) return { kind: 'element', container, key: at, type: STRING, span };
    return read('element', at, types.elementType(type)!);
  }
  const getters = type.kind === 'class' ? context.environment.members(type).methods.get('get') : undefined;
  if (getters?.some(({ parameters }) => parameters.length === 1)) {
    return invokeBest(context, { text: 'get', start: span.start, end: span.end }, getters, target, {
      values: [key],
      block: null,
    });
  }
  const hint = isObject(type) ? ' Give the value its type first: `x = value as Map`.' : '';
  return context.error('not-indexable', span, `${show(type)} cannot be indexed with \`[]\`.${hint}`);
}
