import { constantRequirement, erasedName } from '@samovar/runtime';
import { asObject } from '../check/conversions';
import type { Expression, Mapping } from '../check/typed-tree';
import { loopVariables } from '../look-ahead/loops';
import { mayBeMarkup } from '../markup/markup-types';
import { type Type, declarable, isString, numericName } from '../types/type';
import { callCode, invokeCode } from './calls';
import { local, quote } from './module';
import { arithmeticCode, constantCode, negationCode, numericConversionCode } from './numbers';
import type { FunctionWriter } from './function-writer';

/** Beyond this many parts, nested calls would be too deep for V8's parser. */
const MAX_NESTED_PARTS = 16;

/** Every piece of code that these functions give can be an operand as it is, without parentheses. */
export type ExpressionCode = (writer: FunctionWriter, node: Expression) => string;

/** Code for a value as data: any markup in it is reduced to a bare string. */
export function dataCode(writer: FunctionWriter, node: Expression): string {
  return code(writer, node, false);
}

/** Code for a value that keeps any markup in it. */
export function markupCode(writer: FunctionWriter, node: Expression): string {
  return code(writer, node, true);
}

function code(writer: FunctionWriter, node: Expression, keepsMarkup: boolean): string {
  const standIn = writer.standIns.get(node);
  if (standIn !== undefined) return keepsMarkup ? standIn : `rt.plain(${standIn})`;
  const same = (inner: Expression): string => code(writer, inner, keepsMarkup);
  switch (node.kind) {
    case 'literal':
      return keepsMarkup && node.text !== '' ? writer.module.literal(node.text) : quote(node.text);
    case 'concat':
      return concatCode(writer, node.parts, keepsMarkup);
    case 'retype':
      return same(node.operand);
    case 'nonNull':
      return `(${same(node.operand)} ?? rt.fail(${quote(node.message)}))`;
    case 'let':
      return `(${local(node.slot)} = ${markupCode(writer, node.value)}, ${same(node.body)})`;
    case 'conditional': {
      const test = dataCode(writer, node.test);
      return `(${test} ? ${writer.branch(() => same(node.then))} : ${writer.branch(() => same(node.otherwise))})`;
    }
    default: {
      const value = valueCode(writer, node);
      return !keepsMarkup && mayBeMarkup(node) ? `rt.plain(${value})` : value;
    }
  }
}

type Simple = Exclude<
  Expression,
  { kind: 'literal' | 'concat' | 'retype' | 'nonNull' | 'let' | 'conditional' }
>;

function valueCode(writer: FunctionWriter, node: Simple): string {
  const { module } = writer;
  const data = (inner: Expression): string => dataCode(writer, inner);
  const type = declarable(node.type);
  switch (node.kind) {
    case 'invalid':
      return 'null';
    case 'constant':
      return constantCode(node.value);
    case 'read':
      return local(node.slot);
    case 'arithmetic':
      return arithmeticCode(node.operator, type, data(node.left), data(node.right));
    case 'negate':
      return negationCode(type, data(node.operand));
    case 'numeric':
      return numericConversionCode(node.operand.type, type, data(node.operand));
    case 'compare':
      return comparisonCode(node, data(node.left), data(node.right));
    case 'order':
      return `rt.order(r, ${data(node.left)}, ${data(node.right)}${node.asText ? ', true' : ''})`;
    case 'logical':
      return `(${data(node.left)} ${node.operator === 'and' ? '&&' : '||'} ${writer.branch(() => data(node.right))})`;
    case 'not':
      return `(!${data(node.operand)})`;
    case 'isNull':
      return `(${markupCode(writer, node.operand)} == null)`;
    case 'size':
      if (node.of === 'collection') return `rt.sizeOf(${data(node.operand)})`;
      return `${data(node.operand)}.${node.of === 'keyed' ? 'size' : 'length'}`;
    case 'isa':
      module.requireType(node.tested);
      return `rt.isa(r, ${data(node.operand)}, ${quote(erasedName(node.tested))})`;
    case 'box':
      return `rt.${numericName(node.operand.type) === 'float' ? 'boxFloat' : 'boxDouble'}(${data(node.operand)})`;
    case 'exactInt':
      return `rt.exactInt(${data(node.operand)})`;
    case 'cast':
      return `${module.constant('cast', `program.caster(${module.type(type)})`)}(${markupCode(writer, node.operand)})`;
    case 'text':
      return `rt.toText(r, ${markupCode(writer, node.operand)})`;
    case 'import':
      return `${module.constant('from', `program.importer(${module.type(type)})`)}(${data(node.operand)})`;
    case 'export':
      if (isString(type)) return `rt.toHtml(r, ${markupCode(writer, node.operand)})`;
      return `rt.exportValue(${data(node.operand)}, ${module.type(type)}, budget)`;
    case 'array':
      return `rt.teaArray([${node.elements.map(data).join(', ')}], ${arrayElement(type)})`;
    case 'map':
      return `rt.${node.isConstant ? 'constantMap' : 'makeMap'}([${node.keysAndValues.map(data).join(', ')}], budget)`;
    case 'object':
      return objectCode(writer, node);
    case 'element':
      return `rt.elementAt(${data(node.container)}, ${data(node.key)})`;
    case 'entry':
      return `rt.mapGet(${data(node.container)}, ${data(node.key)}, budget)`;
    case 'enumConstant':
      module.requires.add(constantRequirement(node.enumType, node.name));
      return module.constant(
        'constant',
        `program.options.types.constantNamed(${quote(node.enumType)}, ${quote(node.name)})`,
      );
    case 'enumValues':
      module.requireType(type);
      return `rt.teaArray([...r.types.constants(${quote(node.enumType)})], ${quote(node.enumType)})`;
    case 'enumValueOf':
      module.requireType(type);
      return `r.types.constantNamed(${quote(node.enumType)}, ${data(node.name)})`;
    case 'block':
      return `(${writer.block(node.body).code})`;
    case 'omitted':
      return 'undefined';
    case 'isOmitted':
      return `(${local(node.slot)} === undefined)`;
    case 'mapping':
      return mappingCode(writer, node);
    case 'invoke':
      return invokeCode(writer, node, dataCode, markupCode);
    case 'call':
      return callCode(writer, node, markupCode);
  }
}

function concatCode(writer: FunctionWriter, parts: readonly Expression[], keepsMarkup: boolean): string {
  const texts = parts.map((part) => {
    const value = code(writer, asObject(part), keepsMarkup);
    const isText = part.kind === 'literal' || part.kind === 'concat';
    return isText ? value : `r.formats.${keepsMarkup ? 'markup' : 'text'}(${value})`;
  });
  const join = `r.${keepsMarkup ? 'join' : 'concat'}`;
  if (texts.length > MAX_NESTED_PARTS) return `[${texts.join(', ')}].reduce((a, b) => ${join}(a, b))`;
  return texts.reduce((left, right) => `${join}(${left}, ${right})`);
}

function objectCode(writer: FunctionWriter, { fields, values }: Expression & { kind: 'object' }): string {
  const entries = fields.map(({ declaration, requirement }, i) => {
    writer.module.requires.add(requirement);
    const absent = 'absent' in declaration && declaration.absent === 'undefined' ? 'undefined' : 'null';
    return `${quote(declaration.member)}: ${dataCode(writer, values[i]!)} ?? ${absent}`;
  });
  return `({${entries.join(', ')}})`;
}

function comparisonCode(node: Expression & { kind: 'compare' }, left: string, right: string): string {
  const { operator, how } = node;
  // Both operands have the same static type, so `==` only lets an application's undefined equal null.
  if (how === 'direct') return `(${left} ${operator} ${right})`;
  if (operator === '==')
    return how === 'numbers' ? `rt.sameNumber(${left}, ${right})` : `rt.equals(${left}, ${right}, budget)`;
  return `(rt.${how === 'numbers' ? 'compareNumbers' : 'compare'}(${left}, ${right}) ${operator} 0)`;
}

function mappingCode(writer: FunctionWriter, { source, slot, each, type }: Mapping): string {
  const from = dataCode(writer, source);
  const { awaits } = writer;
  const element = local(slot);
  const result = writer.branch(() => dataCode(writer, each));
  const body = (first: readonly string[]): string =>
    `(element) => (${[...first, `${element} = element`, result].join(', ')})`;
  const rest = `${arrayElement(type)}, budget`;
  if (writer.awaits === awaits) return `rt.mapAll(${from}, ${body([])}, ${rest})`;

  const { tracker } = writer.variant;
  const start = tracker?.progress(slot, { items: `rt.toSequence(${element}, budget)`, index: '-1' }) ?? [];
  const next = tracker?.progress(slot, { index: `${loopVariables(slot).index} + 1` }) ?? [];
  const elements = start.length > 0 ? `(${element} = ${from}, ${start.join(', ')}, ${element})` : from;
  return writer.await(`rt.mapAllInTurn(${elements}, async ${body(next)}, ${rest})`);
}

function arrayElement(type: Type): string {
  return type.kind === 'array' ? quote(erasedName(type.element)) : 'null';
}
