import { CORE_TYPES } from '@samovar/runtime';
import { foreignWordHint } from '../diagnostics/foreign-words';
import { didYouMean } from '../diagnostics/suggest';
import type * as syntax from '../parse/syntax';
import {
  BOOLEAN,
  NULL,
  OBJECT,
  STRING,
  type Type,
  UNKNOWN,
  boxed,
  classType,
  elementOfLiteral,
  primitive,
} from '../types/type';
import { checkCondition, checkConditional, isTest } from './conditions';
import type { Context } from './context';
import { asObject, convert, storedElement } from './conversions';
import { checkHasText, checkPlaceholders } from './findings';
import { checkFunctionCall } from './invocations';
import { checkIndex, checkMember } from './members';
import { checkBinary, checkNegation } from './operators';
import { slotOf } from './scope';
import { checkTemplateCall } from './template-calls';
import { findType } from './type-names';
import type { Expression } from './typed-tree';

export function checkExpression(context: Context, node: syntax.Expression): Expression {
  const span = node;
  switch (node.kind) {
    case 'number':
      return { kind: 'constant', value: node.number.value, type: primitive(node.number.type), span };
    case 'boolean':
      return { kind: 'constant', value: node.value, type: BOOLEAN, span };
    case 'null':
      return { kind: 'constant', value: null, type: NULL, span };
    case 'string':
      checkPlaceholders(context, node.text, span);
      return { kind: 'literal', text: node.text, type: STRING, span };
    case 'variable':
      return checkVariable(context, node.name, node);
    case 'group':
      return context.expression(node.operand);
    case 'concat': {
      const parts = node.parts.map((part) => context.value(part));
      for (const part of parts) checkHasText(context, part);
      return { kind: 'concat', parts, type: STRING, span };
    }
    case 'unary':
      return isTest(node) ? checkCondition(context, node).test : checkNegation(context, node, node.operand);
    case 'binary':
      return isTest(node) ? checkCondition(context, node).test : checkBinary(context, node);
    case 'conditional':
      return checkConditional(context, node);
    case 'isa':
      return checkCondition(context, node).test;
    case 'member':
      return checkMember(context, node);
    case 'index':
      return checkIndex(context, node);
    case 'function':
      return checkFunctionCall(context, node);
    case 'call':
      return checkTemplateCall(context, node);
    case 'array':
      return checkArray(context, node);
    case 'map':
      return checkMap(context, node);
  }
}

function checkVariable(context: Context, name: string, span: syntax.Expression): Expression {
  const binding = context.scope.get(name);
  if (binding) return { kind: 'read', slot: slotOf(binding), type: binding.type, span };
  const message = `There is no variable \`${name}\` here.${variableHint(context, name, span)}`;
  return context.error('unknown-variable', span, message);
}

function variableHint(context: Context, name: string, span: syntax.Expression): string {
  if (context.frame.slots.some((slot) => slot.name === name)) {
    return ' It is assigned only inside a branch or loop; give it a value before that.';
  }
  if (context.environment.functions.has(name)) return ` To call the function, write \`${name}()\`.`;
  const hint = foreignWordHint(name) || didYouMean(name, context.scope.keys());
  if (hint || !findType(context, name, span)) return hint;
  return ` It is a type: declare with \`define ${name} x\`, and cast with \`x = value as ${name}\`.`;
}

function commonTypeOf(context: Context, values: readonly Expression[]): Type {
  return values.reduce((common, { type }) => context.types.commonType(common, type), UNKNOWN);
}

function checkArray(context: Context, span: syntax.CollectionLiteral): Expression {
  const values = span.elements.map((element) => context.value(element));
  const element = elementOfLiteral(commonTypeOf(context, values));
  const elements = values.map((value) => storedElement(convert(context, value, element), element));
  return { kind: 'array', elements, type: { kind: 'array', element }, span };
}

function checkMap(context: Context, span: syntax.CollectionLiteral): Expression {
  const items = span.elements.map((element) => context.value(element));
  if (items.length % 2 !== 0)
    return context.error('odd-map-literal', span.elements.at(-1)!, 'This key has no value.');
  const values = items.filter((_, i) => i % 2 === 1);
  const valueType = boxed(elementOfLiteral(commonTypeOf(context, values)));
  return {
    kind: 'map',
    keysAndValues: items.map((item, i) => asObject(i % 2 === 0 ? item : convert(context, item, valueType))),
    written: items,
    isConstant: items.length > 0 && items.every(isConstant),
    type: classType(CORE_TYPES.map, OBJECT, valueType),
    span,
  };
}

function isConstant(node: Expression): boolean {
  return node.kind === 'negate'
    ? isConstant(node.operand)
    : node.kind === 'constant' || node.kind === 'literal';
}
