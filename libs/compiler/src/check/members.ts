import { CORE_TYPES, type TypeRef, casesOf, either, refine } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import {
  INT,
  OBJECT,
  STRING,
  type Type,
  UNKNOWN,
  boxed,
  classType,
  declarable,
  isDeclarable,
  isNumeric,
  isObject,
  isString,
  refinementOf,
  show,
} from '../types/type';
import { byCase, exactly } from './cases';
import { type Context, invalid, isUnknown } from './context';
import { asObject, convert, mapElements, nonNull, readElement, unlessNull } from './conversions';
import { checkPresent } from './findings';
import { type CheckedArguments, checkArguments, invokeBest, readProperty } from './invocations';
import { checkLiterals, constantOf } from './literals';
import { present } from './narrowing';
import { checkQualified } from './qualified-names';
import type { Expression } from './typed-tree';
import { hasMember, isForeignMethod, reportUnknownMember } from './unknown-members';

/** `x.name`, `x?.name` and `xs*.name`, with or without arguments. */
export function checkMember(context: Context, node: syntax.Member): Expression {
  const qualified = node.step === '.' ? checkQualified(context, node) : undefined;
  if (qualified) return qualified;
  const target = context.value(node.target);
  const { count } = context.reporter;
  // The arguments of `x?.f(x.y)` are evaluated only if `x` is not null.
  const facts = node.args && node.step === '?.' ? present(context, node.target) : context.facts;
  const args = context.assuming(facts, () => node.args && checkArguments(context, node.args));
  // `items.map(x => x.name)` parses as two arguments, whose errors would hide the one that matters.
  if (args && isUnknown(...args.values) && isForeignMethod(context, target.type, node.name.text))
    context.reporter.rewind(count);
  const use = (receiver: Expression): Expression => instanceMember(context, receiver, node.name, args);
  if (isUnknown(target)) return invalid(node);
  if (node.step === '?.') return safely(context, target, use);
  if (node.step === '*.') return spread(context, node, elementsOf(context, target), use);
  const read = use(target);
  if (!isUnknown(read)) checkPresent(context, target, node.target, '?.');
  return read;
}

/** The value as an array, a collection or a map, if only its refinement says that it is one. */
export function elementsOf(context: Context, value: Expression): Expression {
  const { types } = context;
  const { cases } = refinementOf(value.type);
  if (!cases || types.elementType(value.type) || types.isMap(value.type)) return value;
  return exactly(context, value);
}

/** `?.` and `?[`, which give null for null, or zero in place of a primitive. */
function safely(context: Context, target: Expression, use: (value: Expression) => Expression): Expression {
  const result = unlessNull(context, target, use);
  const { type } = result;
  if (!isDeclarable(type) || !refinementOf(target.type).nullable) return result;
  const isZero = type.kind === 'primitive' || type.kind === 'void';
  return { ...result, type: refine(type, isZero ? { literals: undefined } : { nullable: true }) };
}

function spread(
  context: Context,
  node: syntax.Member,
  target: Expression,
  use: (element: Expression) => Expression,
): Expression {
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
    unlessNull(context, element, (each) => {
      const value = use(each);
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
    if (property)
      return asInCases(context, readProperty(context, name, property, receiver), receiver.type, name.text);
  }
  const isCall = args !== null;
  return (
    byCase(
      context,
      receiver,
      (type) => hasMember(context, type, name.text, isCall),
      (each) => instanceMember(context, each, name, args),
    ) ?? reportUnknownMember(context, receiver.type, name, isCall)
  );
}

/** Refines a property of a union by what it is in the members that are still possible. */
function asInCases({ environment }: Context, read: Expression, receiver: Type, name: string): Expression {
  const types = refinementOf(receiver).cases?.map(
    (each) => environment.members(each).properties.get(name)?.returns,
  );
  if (!types?.every((type) => type !== undefined) || !isDeclarable(read.type)) return read;
  return { ...read, type: either(read.type, types) };
}

/** `x[i]` and `x?[i]`. */
export function checkIndex(context: Context, node: syntax.Index): Expression {
  const target = context.value(node.target);
  const key = context.value(node.index);
  if (isUnknown(target)) return invalid(node);
  const use = (container: Expression): Expression => index(context, node, container, key);
  if (node.safe) return safely(context, target, use);
  checkPresent(context, target, node.target, '?[');
  return use(target);
}

function index(context: Context, span: syntax.Index, target: Expression, given: Expression): Expression {
  const { types } = context;
  const { type } = target;
  const container = nonNull(target, 'cannot index null');
  const read = (kind: 'element' | 'entry', at: Expression, element: TypeRef): Expression =>
    readElement(context, target, { kind, container, key: at, type: OBJECT, span }, element);
  if (types.isMap(type)) {
    checkLiterals(context, given, types.argument(type, CORE_TYPES.map, 0));
    return read('entry', asObject(given), types.argument(type, CORE_TYPES.map, 1));
  }

  if (isString(type) || type.kind === 'array' || types.isList(type)) {
    const key = isNumeric(given.type) ? given : exactly(context, given);
    if (!isNumeric(key.type) && !isUnknown(key)) {
      return context.error(
        'not-indexable',
        span.index,
        `An index into ${show(type)} must be a number, not ${show(key.type)}.`,
      );
    }
    const at = convert(context, key, INT);
    if (isString(type)) return { kind: 'element', container, key: at, type: STRING, span };
    const element = types.elementType(type)!;
    const items = casesOf(declarable(type)).map(
      (each) => refinementOf(each).items?.[constantOf(key) as number],
    );
    return read('element', at, items.every((item) => item !== undefined) ? either(element, items) : element);
  }
  const getters = type.kind === 'class' ? context.environment.members(type).methods.get('get') : undefined;
  if (getters?.some(({ parameters }) => parameters.length === 1)) {
    return invokeBest(context, { text: 'get', start: span.start, end: span.end }, getters, target, {
      values: [given],
      block: null,
    });
  }
  if (refinementOf(type).cases?.length === 1) return index(context, span, exactly(context, target), given);
  const hint = isObject(type) ? ' Give the value its type first: `x = value as Map`.' : '';
  return context.error('not-indexable', span, `${show(type)} cannot be indexed with \`[]\`.${hint}`);
}
